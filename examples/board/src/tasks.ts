import { createSlice, nanoid, type PayloadAction } from '@reduxjs/toolkit';
import { compareNatural } from 'evertreap';
import { createTreapAdapter } from 'evertreap/redux';

export interface Task {
  readonly id: number | string;
  readonly title: string;
  /** An index into `PRIORITIES`. */
  readonly priority: number;
  readonly hours: number;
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

const TAGS = [' #bug', ' #docs', ' #bug #mobile', ' #mobile'];

export const HOURS = [1, 2, 3, 5, 8];
export const sampleHours = (id: number): number => HOURS[id % HOURS.length];

function sampleTask(id: number): Task {
  const title = `${VERBS[id % 11]} the ${THINGS[id % 7]} ${PARTS[id % 9]}${TAGS[id % 13] ?? ''}`;
  return { id, title, hours: sampleHours(id), priority: id % 23_456 === 17 ? 0 : id % 16_001 === 5 ? 1 : 2 + (id % 2) };
}

export const adapter = createTreapAdapter<Task>({
  sortComparer: (a, b) => a.priority - b.priority || compareNatural(a.id, b.id),
});
export const select = adapter.getSelectors();
export const sample = adapter.getInitialState(
  {},
  Array.from({ length: SAMPLE_SIZE }, (_, index) => sampleTask(index + 1)),
);

/** The time keeps new tasks in order, and the random part keeps two tabs from giving one id. */
const newId = (): string => Date.now().toString(36) + nanoid(10);

/** The words of a title that start with `#`. */
export const tagsOf = ({ title }: Task): string[] => title.toLowerCase().match(/#\p{L}[\p{L}\d-]*/gu) ?? [];

export const shortId = ({ id }: Task): string => `#${String(id).slice(-6)}`;

export const tasks = createSlice({
  name: 'tasks',
  initialState: sample,
  reducers: {
    added: {
      prepare: (task: Pick<Task, 'title' | 'priority'>) => ({ payload: { id: newId(), hours: 1, ...task } }),
      reducer: (state, { payload }: PayloadAction<Task>) => void adapter.addOne(state, payload),
    },
    edited: adapter.updateOne,
    finished: adapter.removeOne,
  },
});

export type Tasks = ReturnType<typeof tasks.reducer>;
export const { added, edited, finished } = tasks.actions;
