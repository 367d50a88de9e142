import { createHandle } from 'evertreap';
import { createView } from 'evertreap/views';
import { randomInts, range, shuffled } from '../../tests/support/helpers.js';
import { time } from '../measure.js';

const PAGE = 50;
const VERBS = ['Review', 'Fix', 'Document', 'Profile', 'Translate', 'Test', 'Redesign', 'Simplify', 'Audit', 'Ship'];
const THINGS = ['checkout', 'search', 'sign-in', 'billing', 'export', 'calendar', 'inbox', 'profile', 'reports', 'API'];

const byDue = (a, b) => a.due - b.due;
const idsOf = (tasks) => tasks.slice(0, PAGE).map(({ id }) => id);
const matches = (task, search) => task.title.toLowerCase().includes(search);

/** Each library gives the ids of the first page for a search, without and with the number of matches. */
const libraries = {
  evertreap(tasks) {
    const handle = createHandle();
    const root = handle.from(tasks.map((task) => [task.id, task]));
    const view = createView(handle, { sortBy: ({ value }) => value.due });
    view.size(root);
    const found = (search) => view.filter(({ value }) => matches(value, search));
    const pageOf = (rows) => rows.page(root, 0, PAGE).map(({ key }) => key);
    return {
      page: (search) => pageOf(found(search)),
      counted(search) {
        const rows = found(search);
        return [pageOf(rows), rows.size(root)];
      },
    };
  },

  'filter and sort'(tasks) {
    const found = (search) => tasks.filter((task) => matches(task, search)).sort(byDue);
    return {
      page: (search) => idsOf(found(search)),
      counted(search) {
        const rows = found(search);
        return [idsOf(rows), rows.length];
      },
    };
  },

  // The best that arrays allow while nothing is edited. Each edit would have to sort again, which is not timed here.
  'an array sorted once'(tasks) {
    const sorted = tasks.toSorted(byDue);
    function page(search) {
      const rows = [];
      for (let i = 0; i < sorted.length && rows.length < PAGE; i++)
        if (matches(sorted[i], search)) rows.push(sorted[i]);
      return idsOf(rows);
    }
    const count = (search) => tasks.reduce((sum, task) => (matches(task, search) ? sum + 1 : sum), 0);
    return { page, counted: (search) => [page(search), count(search)] };
  },
};

export default {
  title: 'A keystroke in a search box',
  scenarios: [
    { name: '100,000 rows, a word that a tenth have', size: 100_000, typed: 'billing', from: 1 },
    { name: '100,000 rows, a text that at most a dozen have', size: 100_000, typed: '#41872', from: 5 },
  ],
  libraries: Object.keys(libraries),
  run(library, { size, typed, from }) {
    const random = randomInts(23);
    const made = shuffled(range(size)).map((due, id) => ({
      id,
      due,
      title: `${VERBS[random(10)]} the ${THINGS[random(10)]} page, #${id}`,
    }));
    // As rows arrive from a server: their strings are flat, and lie in the order of their ids.
    const { page, counted } = libraries[library](JSON.parse(JSON.stringify(made)));
    const searches = range(typed.length - from + 1, (i) => typed.slice(0, from + i));
    return {
      'first 50': time(searches.length, () => searches.map(page)),
      'first 50 and the count': time(searches.length, () => searches.map(counted)),
    };
  },
};
