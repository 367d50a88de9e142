export { restoreSharing as findOldObjects } from './sharing';
