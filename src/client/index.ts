// `huffd/client`. It takes only types from the rest of the project.

export type { Report } from '../analysis/report.js';
export type { Body } from './body.js';
export {
  type CallOptions,
  type ClientOptions,
  type CompressOptions,
  type DecompressOptions,
  HuffdClient,
  type InspectOptions,
  type Result,
  type ZipOptions,
  type ZipResult,
} from './client.js';
export { type ClientErrorCode, HuffdClientError } from './errors.js';
export type { NamedBody } from './form.js';
export type { ResultInfo } from './result.js';
