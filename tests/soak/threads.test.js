import { test } from 'vitest';
import { publishOften } from '../tools/threads/support.js';

test('a million publishes fit in 4× one version, while a stalled reader keeps its own', () => publishOften(1_000_000));
