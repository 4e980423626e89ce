/* The command `unhuff`. Unlike the library, it needs POSIX. */

#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "unhuff.h"

enum { EXIT_FAILED = 1, EXIT_USAGE = 2 };

static const char USAGE[] =
    "Usage: unhuff [options] [files]\n"
    "Decodes .huff files to standard output. With no file, or for -, it reads standard input.\n"
    "\n"
    "  -t, --test          check the files and write nothing\n"
    "  --max-size <bytes>  refuse a file with more uncompressed data than this\n"
    "  -h, --help          print this\n";

typedef struct {
  bool only_tests;
  uint64_t max_size;
  unhuff_workspace *workspace;
  uint8_t *block;
  bool has_failed;
} Run;

/* The size of the control character at `text`, in ASCII or UTF-8, or 0. */
static size_t control_size(const unsigned char *text) {
  if (text[0] < 0x20 || text[0] == 0x7f) return 1;
  return text[0] == 0xc2 && text[1] >= 0x80 && text[1] < 0xa0 ? 2 : 0;
}

/* `subject` is the user's text. Its control characters are escaped, so that it cannot drive a terminal. */
static void complain(const char *subject, const char *message) {
  (void)fputs("unhuff: ", stderr);
  for (const unsigned char *at = (const unsigned char *)subject; *at != 0;) {
    size_t size = control_size(at);
    if (size == 0) (void)fputc(*at++, stderr);
    for (; size > 0; size--) (void)fprintf(stderr, "\\x%02x", *at++);
  }
  (void)fprintf(stderr, ": %s\n", message);
}

static void fail(Run *run, const char *subject, const char *message) {
  complain(subject, message);
  run->has_failed = true;
}

static void exit_for_usage(const char *subject, const char *message) {
  complain(subject, message);
  exit(EXIT_USAGE);
}

/* A reader that closes the pipe, as `head` does, has all that it wants. Any other failure loses data. */
static void exit_for_failed_write(Run *run) {
  if (errno != EPIPE) fail(run, "standard output", strerror(errno));
  exit(run->has_failed ? EXIT_FAILED : EXIT_SUCCESS);
}

/* Flushed at once, so that a stream that is still being written can be followed. */
static void write_output(Run *run, const void *bytes, size_t size) {
  if (fwrite(bytes, 1, size, stdout) < size || fflush(stdout) != 0) exit_for_failed_write(run);
}

static ptrdiff_t read_file(void *file, uint8_t *to, size_t size) {
  size_t count = fread(to, 1, size, file);
  return ferror((FILE *)file) ? -1 : (ptrdiff_t)count;
}

static void decode_file(Run *run, const char *name, FILE *file) {
  unhuff_stream stream = unhuff_open(read_file, file, run->max_size);
  unhuff_status status;
  while ((status = unhuff_read_header(&stream)) == UNHUFF_OK &&
         (status = unhuff_read_block(&stream, run->workspace, run->block)) == UNHUFF_OK) {
    if (!run->only_tests) write_output(run, run->block, stream.header.size);
  }
  if (status != UNHUFF_END) fail(run, name, status == UNHUFF_READ_FAILED ? strerror(errno) : stream.message.text);
}

static void decode_path(Run *run, const char *path) {
  if (strcmp(path, "-") == 0) {
    if (isatty(STDIN_FILENO)) exit_for_usage("standard input", "It is a terminal. Name a file, or see unhuff --help.");
    decode_file(run, "standard input", stdin);
    return;
  }
  FILE *file = fopen(path, "rb");
  if (file == NULL) {
    fail(run, path, strerror(errno));
    return;
  }
  decode_file(run, path, file);
  (void)fclose(file);
}

static uint64_t parse_size(const char *text) {
  if (text == NULL || text[0] == 0 || text[strspn(text, "0123456789")] != 0) {
    exit_for_usage("--max-size", "It takes a whole number of bytes.");
  }
  /* A number that overflows gives the largest one, which is no limit. */
  return strtoull(text, NULL, 10);
}

/* Moves the paths among the arguments to their front, and returns how many there are. */
static size_t parse_arguments(Run *run, char **arguments) {
  size_t path_count = 0;
  bool takes_options = true;
  for (char **at = arguments; *at != NULL; at++) {
    if (!takes_options || (*at)[0] != '-' || strcmp(*at, "-") == 0) {
      arguments[path_count++] = *at;
    } else if (strcmp(*at, "--") == 0) {
      takes_options = false;
    } else if (strcmp(*at, "-t") == 0 || strcmp(*at, "--test") == 0) {
      run->only_tests = true;
    } else if (strcmp(*at, "--max-size") == 0) {
      run->max_size = parse_size(*++at);
    } else if (strcmp(*at, "-h") == 0 || strcmp(*at, "--help") == 0) {
      write_output(run, USAGE, strlen(USAGE));
      exit(EXIT_SUCCESS);
    } else {
      exit_for_usage(*at, "There is no such option. See unhuff --help.");
    }
  }
  return path_count;
}

int main(int argc, char **argv) {
  Run run = {.max_size = UNHUFF_NO_LIMIT};
  (void)signal(SIGPIPE, SIG_IGN);
  size_t path_count = argc > 0 ? parse_arguments(&run, argv + 1) : 0;

  run.workspace = unhuff_workspace_new();
  run.block = malloc(UNHUFF_MAX_BLOCK_SIZE);
  if (run.workspace == NULL || run.block == NULL) {
    fail(&run, "cannot start", strerror(ENOMEM));
  } else {
    if (path_count == 0) decode_path(&run, "-");
    for (size_t i = 0; i < path_count; i++) decode_path(&run, argv[1 + i]);
  }
  free(run.block);
  unhuff_workspace_free(run.workspace);
  /* Some file systems report a failed write only now. */
  if (!run.only_tests && fclose(stdout) != 0) exit_for_failed_write(&run);
  return run.has_failed ? EXIT_FAILED : EXIT_SUCCESS;
}
