/* The module huffd._native, which binds unhuff.h. src/huffd/_native.pyi says what its functions do. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "c/unhuff.h"

#define WORKSPACE_NAME "huffd.workspace"

typedef struct {
  PyObject *read;
  /* The thread's state while it has released the GIL, and otherwise NULL. */
  PyThreadState *released;
} Source;

static PyObject *raise_failure(unhuff_status status, const unhuff_message *message) {
  /* The file's own exception is already set. */
  if (status == UNHUFF_READ_FAILED) return NULL;
  PyObject *module = PyImport_ImportModule("huffd._errors");
  if (module == NULL) return NULL;
  PyObject *error = PyObject_CallMethod(module, "HuffdError", "ss", unhuff_status_name(status), message->text);
  if (error != NULL) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
  Py_XDECREF(error);
  Py_DECREF(module);
  return NULL;
}

static ptrdiff_t call_read(PyObject *read, uint8_t *to, size_t size) {
  PyObject *result = PyObject_CallFunction(read, "n", (Py_ssize_t)size);
  if (result == NULL) return -1;
  Py_buffer view;
  ptrdiff_t count = -1;
  if (PyObject_GetBuffer(result, &view, PyBUF_SIMPLE) != 0) {
    PyErr_Format(PyExc_TypeError, "The file must be binary and blocking, but its read() gave %s.",
                 Py_TYPE(result)->tp_name);
  } else {
    if ((size_t)view.len > size) {
      PyErr_SetString(PyExc_ValueError, "The file's read() gave more bytes than it was asked for.");
    } else {
      count = view.len;
      if (count > 0) memcpy(to, view.buf, (size_t)count);
    }
    PyBuffer_Release(&view);
  }
  Py_DECREF(result);
  return count;
}

static ptrdiff_t read_source(void *context, uint8_t *to, size_t size) {
  Source *source = context;
  if (source->released != NULL) PyEval_RestoreThread(source->released);
  ptrdiff_t count = call_read(source->read, to, size);
  if (source->released != NULL) source->released = PyEval_SaveThread();
  return count;
}

static void free_workspace(PyObject *capsule) { unhuff_workspace_free(PyCapsule_GetPointer(capsule, WORKSPACE_NAME)); }

static PyObject *new_workspace(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
  unhuff_workspace *workspace = unhuff_workspace_new();
  if (workspace == NULL) return PyErr_NoMemory();
  PyObject *capsule = PyCapsule_New(workspace, WORKSPACE_NAME, free_workspace);
  if (capsule == NULL) unhuff_workspace_free(workspace);
  return capsule;
}

static PyObject *decode_block(unhuff_stream *stream, unhuff_workspace *workspace) {
  PyObject *block = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)stream->header.size);
  if (block == NULL) return NULL;
  uint8_t *output = (uint8_t *)PyBytes_AS_STRING(block);
  Source *source = stream->source;
  source->released = PyEval_SaveThread();
  unhuff_status status = unhuff_read_block(stream, workspace, output);
  PyEval_RestoreThread(source->released);
  source->released = NULL;
  if (status == UNHUFF_OK) return block;
  Py_DECREF(block);
  return raise_failure(status, &stream->message);
}

static PyObject *skip_block(unhuff_stream *stream) {
  unhuff_status status = unhuff_skip_block(stream);
  if (status == UNHUFF_OK) Py_RETURN_NONE;
  return raise_failure(status, &stream->message);
}

static PyObject *next_block(PyObject *Py_UNUSED(module), PyObject *arguments) {
  PyObject *capsule;
  Source source = {NULL, NULL};
  unsigned long long output_offset, input_offset, blocks, position, wanted, max_size;
  unsigned char version;
  if (!PyArg_ParseTuple(arguments, "OO(KKKKb)KK", &capsule, &source.read, &output_offset, &input_offset, &blocks,
                        &position, &version, &wanted, &max_size)) {
    return NULL;
  }
  unhuff_workspace *workspace = PyCapsule_GetPointer(capsule, WORKSPACE_NAME);
  if (workspace == NULL) return NULL;
  unhuff_stream stream = unhuff_open(read_source, &source, max_size);
  stream.cursor = (unhuff_cursor){input_offset, output_offset, blocks, position, version};

  unhuff_status status = unhuff_read_header(&stream);
  if (status == UNHUFF_END) Py_RETURN_NONE;
  if (status != UNHUFF_OK) return raise_failure(status, &stream.message);
  bool skips = !stream.header.is_last && output_offset + stream.header.size <= wanted;
  PyObject *block = skips ? skip_block(&stream) : decode_block(&stream, workspace);
  if (block == NULL) return NULL;
  unhuff_cursor after = stream.cursor;
  return Py_BuildValue("N(KKKKb)", block, (unsigned long long)after.output_offset,
                       (unsigned long long)after.input_offset, (unsigned long long)after.blocks,
                       (unsigned long long)after.position, after.version);
}

static PyObject *decode_whole(unhuff_workspace *workspace, const Py_buffer *input, uint64_t max_size) {
  unhuff_message message;
  uint64_t room;
  PyThreadState *released = PyEval_SaveThread();
  unhuff_status status = unhuff_measure(input->buf, (size_t)input->len, max_size, &room, &message);
  PyEval_RestoreThread(released);
  if (status != UNHUFF_OK) return raise_failure(status, &message);
  if (room > PY_SSIZE_T_MAX) return PyErr_NoMemory();

  PyObject *result = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)room);
  if (result == NULL) return NULL;
  uint8_t *output = (uint8_t *)PyBytes_AS_STRING(result);
  size_t size;
  released = PyEval_SaveThread();
  status = unhuff_decompress(workspace, input->buf, (size_t)input->len, output, (size_t)room, &size, &message);
  PyEval_RestoreThread(released);
  if (status == UNHUFF_OK && size == room) return result;
  Py_DECREF(result);
  if (status != UNHUFF_OK) return raise_failure(status, &message);
  return PyErr_Format(PyExc_RuntimeError, "The data changed while it was decompressed.");
}

static PyObject *decompress(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Py_buffer input;
  unsigned long long max_size;
  if (!PyArg_ParseTuple(arguments, "y*K", &input, &max_size)) return NULL;
  unhuff_workspace *workspace = unhuff_workspace_new();
  PyObject *result = workspace == NULL ? PyErr_NoMemory() : decode_whole(workspace, &input, max_size);
  unhuff_workspace_free(workspace);
  PyBuffer_Release(&input);
  return result;
}

static PyMethodDef functions[] = {
    {"new_workspace", new_workspace, METH_NOARGS, NULL},
    {"next_block", next_block, METH_VARARGS, NULL},
    {"decompress", decompress, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "huffd._native", .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }
