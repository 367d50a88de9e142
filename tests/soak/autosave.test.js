import { test } from 'vitest';
import { simulateSeeds } from '../saving/storage/autosave/simulation.js';

test('three tabs of two releases lose and double no acknowledged edit', () => simulateSeeds(400, 150));
