export { openJobs } from './open';
export type {
  AddOptions,
  Job,
  JobChange,
  JobError,
  JobHandler,
  JobInfo,
  JobStatus,
  Jobs,
  JobsOptions,
  JobsSnapshot,
  JobWorker,
  PageOptions,
  WorkOptions,
} from './types';
