/* Times a compressor from Debian's static libraries, in memory on one thread, as measure.ts times us.
   Usage: native huff0|zstd|xz|bzip2|libdeflate LEVEL FILE [PACKED]. It prints the size, and the mean milliseconds each way,
   as JSON. With PACKED, it decompresses that instead of its own result. */
#include <bzlib.h>
#include <libdeflate.h>
#include <lzma.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zstd.h>

/* huff0 has no public header. These are its entry points in zstd 1.5.4 and later. */
size_t HUF_compress4X_repeat(void *, size_t, const void *, size_t, unsigned, unsigned, void *, size_t, size_t *, int *, int);
size_t HUF_decompress4X_hufOnly_wksp(unsigned *, void *, size_t, const void *, size_t, void *, size_t, int);

enum { BLOCK = 128 << 10, SLOT = BLOCK + 4096, MAX_CODE_LENGTH = 11, MAX_TABLE_LOG = 12, USE_BMI2 = 1 };
static const double BURST_SECONDS = 0.06;

static char *input, *packed, *output;
static size_t size, blocks, packedSize, *blockSizes, workspace[4096];
static int level;
static struct libdeflate_compressor *deflater;
static struct libdeflate_decompressor *inflater;
static ZSTD_CCtx *compressor;
static ZSTD_DCtx *decompressor;

static size_t lengthOf(size_t block) { return size - block * BLOCK < BLOCK ? size - block * BLOCK : BLOCK; }

static void huff0Encode(void) {
  static size_t table[512];
  packedSize = 0;
  for (size_t block = 0; block < blocks; block++) {
    int repeat = 0;
    size_t coded = HUF_compress4X_repeat(packed + block * SLOT, SLOT, input + block * BLOCK, lengthOf(block), 255,
                                         MAX_CODE_LENGTH, workspace, sizeof workspace, table, &repeat, USE_BMI2);
    /* Zero means that the block is better stored, and one that it is a single repeated byte. */
    blockSizes[block] = coded > SLOT ? 0 : coded;
    packedSize += blockSizes[block] ? blockSizes[block] : lengthOf(block);
  }
}

static void huff0Decode(void) {
  static unsigned table[1 + (1 << MAX_TABLE_LOG)];
  for (size_t block = 0; block < blocks; block++) {
    char *to = output + block * BLOCK, *from = packed + block * SLOT;
    table[0] = MAX_TABLE_LOG * 0x01000001u;
    if (blockSizes[block] == 0) memcpy(to, input + block * BLOCK, lengthOf(block));
    else if (blockSizes[block] == 1) memset(to, *from, lengthOf(block));
    else HUF_decompress4X_hufOnly_wksp(table, to, lengthOf(block), from, blockSizes[block], workspace, sizeof workspace, USE_BMI2);
  }
}

static void zstdEncode(void) { packedSize = ZSTD_compress2(compressor, packed, blocks * SLOT, input, size); }
static void zstdDecode(void) { ZSTD_decompressDCtx(decompressor, output, size, packed, packedSize); }

static void xzEncode(void) {
  packedSize = 0;
  lzma_easy_buffer_encode(level, LZMA_CHECK_CRC64, NULL, (uint8_t *)input, size, (uint8_t *)packed, &packedSize, blocks * SLOT);
}

static void xzDecode(void) {
  uint64_t memoryLimit = UINT64_MAX;
  size_t taken = 0, made = 0;
  lzma_stream_buffer_decode(&memoryLimit, 0, NULL, (uint8_t *)packed, &taken, packedSize, (uint8_t *)output, &made, size);
}

static void bzip2Encode(void) {
  unsigned room = blocks * SLOT;
  BZ2_bzBuffToBuffCompress(packed, &room, input, size, level, 0, 0);
  packedSize = room;
}

static void bzip2Decode(void) {
  unsigned room = size;
  BZ2_bzBuffToBuffDecompress(output, &room, packed, packedSize, 0, 0);
}

static void deflateEncode(void) { packedSize = libdeflate_gzip_compress(deflater, input, size, packed, blocks * SLOT); }
static void deflateDecode(void) { libdeflate_gzip_decompress(inflater, packed, packedSize, output, size, NULL); }

static const struct Codec {
  const char *name;
  void (*encode)(void), (*decode)(void);
} CODECS[] = {
    {"huff0", huff0Encode, huff0Decode}, {"zstd", zstdEncode, zstdDecode},          {"xz", xzEncode, xzDecode},
    {"bzip2", bzip2Encode, bzip2Decode}, {"libdeflate", deflateEncode, deflateDecode}, {NULL, NULL, NULL},
};

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static double meanMilliseconds(void (*work)(void)) {
  work();
  double started = now(), calls = 0;
  for (; now() - started < BURST_SECONDS; calls++) work();
  return 1000 * (now() - started) / calls;
}

int main(int argc, char **argv) {
  FILE *file = argc >= 4 ? fopen(argv[3], "rb") : NULL;
  if (!file) return 2;
  fseek(file, 0, SEEK_END);
  size = ftell(file);
  rewind(file);
  blocks = (size + BLOCK - 1) / BLOCK;
  input = malloc(size), output = malloc(size), packed = malloc(blocks * SLOT);
  blockSizes = malloc(blocks * sizeof *blockSizes);
  level = atoi(argv[2]);
  deflater = libdeflate_alloc_compressor(level), inflater = libdeflate_alloc_decompressor();
  compressor = ZSTD_createCCtx(), decompressor = ZSTD_createDCtx();
  ZSTD_CCtx_setParameter(compressor, ZSTD_c_compressionLevel, level);
  ZSTD_CCtx_setParameter(compressor, ZSTD_c_checksumFlag, 1);
  if (fread(input, 1, size, file) != size) return 2;

  const struct Codec *codec = CODECS;
  while (codec->name && strcmp(codec->name, argv[1]) != 0) codec++;
  if (!codec->name) return 2;
  double compress = meanMilliseconds(codec->encode);
  FILE *other = argc > 4 ? fopen(argv[4], "rb") : NULL;
  if (argc > 4) packedSize = other ? fread(packed, 1, blocks * SLOT, other) : 0;
  double decompress = meanMilliseconds(codec->decode);
  if (memcmp(input, output, size) != 0) return 1;
  printf("{\"size\":%zu,\"compress\":%f,\"decompress\":%f}\n", packedSize, compress, decompress);
}
