import { testGuarantees } from './guarantees.js';
import { temporaryFile } from './support.js';

testGuarantees(temporaryFile);
