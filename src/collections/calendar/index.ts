export { BookingConflictError, book, cancel, createCalendar, removeRange } from './edit';
export { type Bump, bump, findFree, findLowerPriority, type PriorityQuery, type SlotQuery } from './find';
export { busy, conflicts, findExact, free, timeline } from './list';
export type { Booking, Calendar } from './state';
export type { Span, Time } from './time';
export { verify } from './verify';
