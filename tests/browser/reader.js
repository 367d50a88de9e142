import { createHandle } from '../../dist/index.js';
import { openReader } from '../../dist/threads.js';
import { audit } from '../tools/threads/bank.js';

self.onmessage = ({ data: link }) => postMessage(audit(openReader(createHandle(), link), 2000));
