openapi: 3.1.0
info:
  title: huffd
  version: 1.4.0
  summary: Huffman compression over HTTP.
  description: |
    Send a file as a raw body or as a multipart form. The response is the compressed or decompressed
    file, with its sizes in the headers. Errors are RFC 9457 problem documents with a stable `code`.
  license:
    name: MIT
    identifier: MIT
servers:
  - url: .
tags:
  - name: Data
    description: Routes that take a file
  - name: Operations
    description: Probes and metrics
  - name: Pages
    description: For people
security:
  - {}
  - token: []

paths:
  /compress:
    parameters:
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/level"
      - $ref: "#/components/parameters/from"
      - $ref: "#/components/parameters/filename"
      - $ref: "#/components/parameters/stream"
      - $ref: "#/components/parameters/contentDigest"
      - $ref: "#/components/parameters/contentMd5"
      - $ref: "#/components/parameters/wantContentDigest"
    post:
      tags: [Data]
      operationId: compress
      summary: Compress a file
      requestBody: &files
        $ref: "#/components/requestBodies/Uploads"
      responses: &compressResponses
        "200": &result { $ref: "#/components/responses/Result" }
        "400": &400 { $ref: "#/components/responses/InvalidRequest" }
        "401": &401 { $ref: "#/components/responses/Unauthorized" }
        "408": &408 { $ref: "#/components/responses/Timeout" }
        "413": &413 { $ref: "#/components/responses/TooLarge" }
        "415": &415 { $ref: "#/components/responses/UnsupportedEncoding" }
        "422": &422 { $ref: "#/components/responses/Undecodable" }
        "500": &500 { $ref: "#/components/responses/Internal" }
        "503": &503 { $ref: "#/components/responses/Busy" }
        "507": &507 { $ref: "#/components/responses/NoSpace" }
    put:
      tags: [Data]
      operationId: putCompress
      summary: The same, for clients that upload with PUT
      requestBody: *files
      responses: *compressResponses

  /compress/{name}:
    parameters:
      - $ref: "#/components/parameters/name"
      - $ref: "#/components/parameters/format"
      - $ref: "#/components/parameters/level"
      - $ref: "#/components/parameters/from"
      - $ref: "#/components/parameters/filename"
      - $ref: "#/components/parameters/stream"
      - $ref: "#/components/parameters/contentDigest"
      - $ref: "#/components/parameters/contentMd5"
      - $ref: "#/components/parameters/wantContentDigest"
    post:
      tags: [Data]
      operationId: compressNamed
      summary: Compress a file that is named in the path
      requestBody: *files
      responses: *compressResponses
    put:
      tags: [Data]
      operationId: putCompressNamed
      summary: The same, as curl -T sends it
      requestBody: *files
      responses: *compressResponses

  /decompress:
    parameters:
      - $ref: "#/components/parameters/inputFormat"
      - $ref: "#/components/parameters/filename"
      - $ref: "#/components/parameters/stream"
      - $ref: "#/components/parameters/contentDigest"
      - $ref: "#/components/parameters/contentMd5"
      - $ref: "#/components/parameters/wantContentDigest"
    post:
      tags: [Data]
      operationId: decompress
      summary: Decompress a huff, gzip, classic, zstd, Brotli or zlib file
      requestBody: &file
        $ref: "#/components/requestBodies/Upload"
      responses: &decompressResponses
        "200": *result
        "400": *400
        "401": *401
        "408": *408
        "413": *413
        "415": *415
        "422": *422
        "500": *500
        "503": *503
        "507": *507
    put:
      tags: [Data]
      operationId: putDecompress
      summary: The same, for clients that upload with PUT
      requestBody: *file
      responses: *decompressResponses

  /decompress/{name}:
    parameters:
      - $ref: "#/components/parameters/name"
      - $ref: "#/components/parameters/inputFormat"
      - $ref: "#/components/parameters/filename"
      - $ref: "#/components/parameters/stream"
      - $ref: "#/components/parameters/contentDigest"
      - $ref: "#/components/parameters/contentMd5"
      - $ref: "#/components/parameters/wantContentDigest"
    post:
      tags: [Data]
      operationId: decompressNamed
      summary: Decompress a file that is named in the path
      requestBody: *file
      responses: *decompressResponses
    put:
      tags: [Data]
      operationId: putDecompressNamed
      summary: The same, as curl -T sends it
      requestBody: *file
      responses: *decompressResponses

  /inspect:
    parameters:
      - $ref: "#/components/parameters/from"
      - $ref: "#/components/parameters/filename"
      - $ref: "#/components/parameters/contentDigest"
      - $ref: "#/components/parameters/contentMd5"
      - $ref: "#/components/parameters/wantContentDigest"
    post:
      tags: [Data]
      operationId: inspect
      summary: Report what Huffman coding does with a file
      requestBody: *file
      responses:
        "200":
          description: The report. With `from`, it is about the content, and has `X-Input-Format` and `X-Input-Size`.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Report" }
        "400": *400
        "401": *401
        "408": *408
        "413": *413
        "415": *415
        "422": *422
        "500": *500
        "503": *503

  /health:
    get:
      tags: [Operations]
      operationId: health
      summary: Liveness
      security: []
      responses: &healthResponses
        "200":
          description: The process answers.
          content:
            application/json: &status
              schema:
                type: object
                required: [status]
                properties:
                  status: { type: string }
    options:
      tags: [Operations]
      operationId: healthOptions
      summary: The same, as HAProxy asks by default
      security: []
      responses: *healthResponses

  /ready:
    get:
      tags: [Operations]
      operationId: ready
      summary: Readiness; 503 from SIGTERM on
      security: []
      responses: &readyResponses
        "200":
          description: It takes transfers.
          content:
            application/json: *status
        "503": *503
    options:
      tags: [Operations]
      operationId: readyOptions
      summary: The same, as HAProxy asks by default
      security: []
      responses: *readyResponses

  /metrics:
    get:
      tags: [Operations]
      operationId: metrics
      summary: Prometheus metrics
      responses:
        "200":
          description: The text exposition format.
          content:
            text/plain: &text
              schema: { type: string }
        "401": *401

  /:
    get:
      tags: [Pages]
      operationId: page
      summary: The web page
      security: []
      responses:
        "200": &page
          description: A page.
          content:
            text/html: *text

  /docs:
    get:
      tags: [Pages]
      operationId: docs
      summary: This description, rendered
      security: []
      responses:
        "200": *page

  /openapi.yaml:
    get:
      tags: [Pages]
      operationId: openapi
      summary: This description
      security: []
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/yaml: *text

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed only where the service has `HUFFD_TOKEN` or `HUFFD_TOKEN_FILE` set.

  parameters:
    format:
      name: format
      in: query
      description: |
        What to write, by default `huff`.
        `zip` puts every file of a form, or a named raw body, into one archive, and is not read.
      schema: { type: string, enum: [huff, gzip, classic, zip] }
    inputFormat:
      name: format
      in: query
      description: What to read. All but `br` are detected. `zstd` needs the service to run on Node 22.15 or later.
      schema: { type: string, enum: [huff, gzip, classic, zstd, br, zlib] }
    from:
      name: from
      in: query
      description: |
        The file is in this format, and is decompressed first. `auto` does so for a file with the magic of `huff`, `gzip` or
        `zstd`, and takes any other as it is.
      schema: { type: string, enum: [auto, huff, gzip, classic, zstd, br, zlib] }
    level:
      name: level
      in: query
      description: |
        `fast` codes byte frequencies. `balanced` also finds LZ77 matches and records of numbers, and `compact` the
        columns of tables and logs. `best` adds the BWT and optimal parsing, which are slow. `classic` has only `fast`.
        The default is the service's `HUFFD_LEVEL`, or else `fast`; with `from` it is `compact`, and for `gzip` and `zip` `balanced`.
      schema: { type: string, enum: [fast, balanced, compact, best] }
    filename:
      name: filename
      in: query
      description: A name for a raw body, or for the archive of a form's files.
      schema: { type: string }
    stream:
      name: stream
      in: query
      description: |
        Respond while the upload still runs, for clients that read while they write. The sizes come as
        trailers, and a late error breaks the connection. Not for writing `classic`. Behind a proxy the response is
        spooled unless `HUFFD_PROXY_STREAMS` is set, and has the sizes both as headers and as trailers.
      schema: { type: boolean, default: false }
    contentDigest:
      name: Content-Digest
      in: header
      description: RFC 9530, with `sha-256` or `sha-512`. It is checked against the body as it was sent.
      schema: { type: string }
    contentMd5:
      name: Content-MD5
      in: header
      description: Checked likewise.
      schema: { type: string }
    wantContentDigest:
      name: Want-Content-Digest
      in: header
      description: Such as `sha-256=1`. The response then has a `Content-Digest`.
      schema: { type: string }
    name:
      name: name
      in: path
      required: true
      description: A name for a raw body.
      schema: { type: string }

  requestBodies:
    Upload:
      description: |
        One file under any field name, or the file's own bytes under any other content type.
        `/inspect` takes a `Content-Encoding` of `gzip`, `deflate`, `br` or `zstd`.
      content:
        multipart/form-data:
          schema:
            type: object
            required: [file]
            properties:
              file: &binary { type: string, format: binary }
        application/octet-stream:
          schema: *binary
    Uploads:
      description: |
        One file under any field name, several with `format=zip`, or the file's own bytes under any other content type.
        The text fields `format` and `level` before the file stand in for query parameters that are left out.
        It may have a `Content-Encoding` of `gzip`, `deflate`, `br` or `zstd`.
      content:
        multipart/form-data:
          schema:
            type: object
            minProperties: 1
            properties:
              file: *binary
              files:
                description: For `format=zip`. Each needs a filename.
                type: array
                items: *binary
        application/octet-stream:
          schema: *binary

  headers:
    RequestId:
      description: The caller's own `X-Request-Id` if it is a sane token, or else a new one.
      schema: { type: string }

  responses:
    Result:
      description: The compressed or decompressed file.
      headers:
        X-Original-Size:
          description: Uncompressed bytes, without any multipart framing.
          schema: { type: integer }
        X-Compressed-Size:
          description: Compressed bytes.
          schema: { type: integer }
        X-Compression-Ratio:
          description: Original over compressed, to three decimals.
          schema: { type: number }
        X-Space-Saving:
          description: The percentage saved, to two decimals. Negative if the file grew; 0.00 for empty input.
          schema: { type: number }
        X-Compression-Format:
          description: The format that was written or read.
          schema: { type: string, enum: [huff, gzip, classic, zip, zstd, br, zlib] }
        X-Input-Format:
          description: With `from`, the format that was read. Absent for a ZIP of several files.
          schema: { type: string, enum: [none, huff, gzip, classic, zstd, br, zlib] }
        X-Input-Size:
          description: With `from`, the file's bytes as they came.
          schema: { type: integer }
        X-Compression-Level:
          description: When compressing, the level that was used.
          schema: { type: string, enum: [fast, balanced, compact, best] }
        X-File-Count:
          description: With `format=zip`, the entries in the archive. The sizes are then totals.
          schema: { type: integer }
        Content-Digest:
          description: After `Want-Content-Digest`. A trailer with `stream=true`.
          schema: { type: string }
        Content-Length:
          description: Exact. Absent with `stream=true`.
          schema: { type: integer }
        Content-Disposition:
          description: The name with the format's extension added or stripped, where a name is known.
          schema: { type: string }
        Server-Timing:
          description: Milliseconds in the codec, summed over threads, as `codec;dur=1.25`.
          schema: { type: string }
        X-Request-Id: &requestId { $ref: "#/components/headers/RequestId" }
      content:
        application/octet-stream:
          schema: *binary
        application/gzip:
          schema: *binary
        application/zip:
          schema: *binary
    InvalidRequest:
      description: |
        `invalid_request`: a wrong parameter, or a request that does not hold exactly one whole file.
        `digest_mismatch`: the body is not what its digest says.
      headers: &problemHeaders
        X-Request-Id: *requestId
      content: &problem
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
    Unauthorized:
      description: "`unauthorized`: the token is missing or wrong."
      headers:
        X-Request-Id: *requestId
        WWW-Authenticate:
          schema: { type: string, const: Bearer }
      content: *problem
    NotFound:
      description: "`not_found`: the response on any path that is not listed here."
      headers: *problemHeaders
      content: *problem
    MethodNotAllowed:
      description: "`method_not_allowed`: the response to any method that a path does not list."
      headers:
        X-Request-Id: *requestId
        Allow:
          schema: { type: string }
      content: *problem
    Timeout:
      description: "`request_timeout`: the upload stalled for `HUFFD_IDLE_TIMEOUT`."
      headers: *problemHeaders
      content: *problem
    TooLarge:
      description: "`too_large`: the uncompressed size is past `HUFFD_MAX_SIZE`."
      headers: *problemHeaders
      content: *problem
    UnsupportedEncoding:
      description: "`unsupported_encoding`: the body or the file's part has a coding that this route does not undo."
      headers:
        X-Request-Id: *requestId
        Accept-Encoding:
          description: After a `Content-Encoding`, those that the route takes.
          schema: { type: string }
      content: *problem
    Undecodable:
      description: "`unknown_format`, `unsupported_version`, `corrupt_input` or `truncated_input`."
      headers: *problemHeaders
      content: *problem
    Internal:
      description: "`internal`: a fault in huffd. Its log has the cause, under the request id."
      headers: *problemHeaders
      content: *problem
    Busy:
      description: "`busy`: every transfer slot is in use, or the instance is shutting down."
      headers:
        X-Request-Id: *requestId
        Retry-After:
          description: Seconds to wait before trying again.
          schema: { type: integer }
      content: *problem
    NoSpace:
      description: "`no_space`: the spool or its disk is full."
      headers: *problemHeaders
      content: *problem

  schemas:
    Problem:
      type: object
      required: [type, title, status, code, detail, requestId]
      properties:
        type: { type: string, const: "about:blank" }
        title: { type: string }
        status: { type: integer }
        code:
          type: string
          enum:
            - invalid_request
            - digest_mismatch
            - unauthorized
            - not_found
            - method_not_allowed
            - request_timeout
            - too_large
            - unsupported_encoding
            - unknown_format
            - unsupported_version
            - corrupt_input
            - truncated_input
            - internal
            - busy
            - no_space
        detail: { type: string, description: The cause and what to do about it. The wording may change. }
        requestId: { type: string }
    Report:
      type: object
      required: [size, entropyBitsPerByte, huffmanBits, symbols, merges, headerBytes, compressedSize]
      properties:
        size: { type: integer }
        entropyBitsPerByte: { type: number }
        huffmanBits: { type: integer, description: Payload bits under the optimal code with no length limit. }
        symbols:
          type: array
          description: In order of byte value.
          items:
            type: object
            properties:
              byte: { type: integer, minimum: 0, maximum: 255 }
              count: { type: integer }
              code: { type: string, pattern: "^[01]+$" }
        merges:
          type: array
          description: The min-heap's steps in order. An id below 256 is that byte's leaf; any other is a merge.
          items:
            type: object
            properties:
              id: { type: integer }
              left: { type: integer }
              right: { type: integer }
              weight: { type: integer }
        headerBytes:
          type: object
          description: >-
            What four ways of sending the code would cost. For n symbols, each starts with the set of bytes in use, which
            takes n + 1 bytes or at most 32.
          properties:
            explicitCodes: { type: integer, description: "Adds a byte for each length, and the codes." }
            counts: { type: integer, description: "Adds four bytes for each count, or more if the largest needs it." }
            mergeRecipe:
              type: integer
              description: Adds two node numbers for each merge, each just wide enough for 2n − 1 nodes.
            canonicalLengths: { type: integer, description: "Adds each length, just wide enough for the longest." }
        compressedSize: { type: integer, description: The size that `/compress` returns at `fast`. }
        container:
          type: object
          description: Only for a `.huff` file.
          properties:
            version: { type: [integer, "null"] }
            originalSize: { type: integer }
            compressedSize: { type: integer }
            blocks: { type: integer }
            blockKinds:
              type: object
              additionalProperties: { type: integer }
            layouts:
              type: object
              description: Where there are blocks of records or columns, how many of them were found to hold what, in words.
              additionalProperties: { type: integer }
            columns:
              type: array
              description: Those of the first block of columns, if there is one.
              items:
                type: object
                properties:
                  name: { type: string, description: Where the file gives one. }
                  predictedFrom:
                    { type: integer, description: "The index in this list of its source, or of the first." }
                  predictedBy: { type: string, enum: [lookup, delta, copy] }
                  coding: { type: string, enum: [text, dictionary, digits] }
                  values: { type: integer }
                  size: { type: integer, description: About the compressed bytes that it takes. }
                  lead: { type: string, description: "The end of the text before its values, such as a JSON name." }
                  example: { type: string, description: The start of one of its values. }
            intact: { type: boolean }
            problem:
              type: object
              properties:
                code: { type: string }
                detail: { type: string }
