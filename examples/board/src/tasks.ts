import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { createTreapAdapter } from 'evertreap/redux';

export interface Task {
  readonly id: number;
  readonly title: string;
  /** An index into `PRIORITIES`. */
  readonly priority: number;
}

export const PRIORITIES = ['Urgent', 'High', 'Normal', 'Low'];
export const SAMPLE_SIZE = 100_000;

const VERBS = [
  'Review',
  'Fix',
  'Document',
  'Profile',
  'Translate',
  'Test',
  'Redesign',
  'Simplify',
  'Audit',
  'Ship',
  'Plan',
];
const THINGS = ['checkout', 'search', 'sign-in', 'billing', 'export', 'calendar', 'inbox'];
const PARTS = ['page', 'emails', 'error messages', 'API', 'settings', 'shortcuts', 'cache', 'onboarding', 'reports'];

function sampleTask(id: number): Task {
  const title = `${VERBS[id % 11]} the ${THINGS[id % 7]} ${PARTS[id % 9]}`;
  return { id, title, priority: id % 23_456 === 17 ? 0 : id % 16_001 === 5 ? 1 : 2 + (id % 2) };
}

export const adapter = createTreapAdapter<Task>({ sortComparer: (a, b) => a.priority - b.priority || a.id - b.id });
export const select = adapter.getSelectors();

export const tasks = createSlice({
  name: 'tasks',
  initialState: adapter.getInitialState(
    { nextId: SAMPLE_SIZE + 1 },
    Array.from({ length: SAMPLE_SIZE }, (_, index) => sampleTask(index + 1)),
  ),
  reducers: {
    added(state, { payload }: PayloadAction<Omit<Task, 'id'>>) {
      adapter.addOne(state, { id: state.nextId++, ...payload });
    },
    edited: adapter.updateOne,
    finished: adapter.removeOne,
  },
});

export type Tasks = ReturnType<typeof tasks.reducer>;
export const { added, edited, finished } = tasks.actions;
