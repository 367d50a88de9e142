export { createQueue } from './create';
export type { Job, JobChange, PlacedJob, Queue, QueueHandle, QueueOptions } from './types';
