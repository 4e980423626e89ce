# Builds the command unhuff and the library libunhuff.a, whose header is unhuff.h.

CFLAGS ?= -O3
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wvla -Wstrict-prototypes -Wmissing-prototypes
OBJECTS = $(patsubst %.c,%.o,$(wildcard lib/*.c))

unhuff: main.o libunhuff.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ main.o libunhuff.a

libunhuff.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $(OBJECTS)

%.o: %.c unhuff.h $(wildcard lib/*.h)
	$(CC) -std=c99 $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

clean:
	rm -f unhuff libunhuff.a main.o $(OBJECTS)

.PHONY: clean
