import { test } from 'vitest';
import { simulateSeeds } from './simulation.js';

test('three tabs of two releases lose and double no acknowledged edit', () => simulateSeeds(16, 80));
