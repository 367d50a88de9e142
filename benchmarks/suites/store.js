import { createStore } from 'evertreap/store';
import { createStore as createZustandStore } from 'zustand/vanilla';
import { time } from '../measure.js';

export default {
  title: 'A store, by number of listeners',
  scenarios: [1, 1_000].map((size) => ({ size })),
  libraries: ['evertreap', 'zustand'],
  run(library, { size }) {
    const store = library === 'evertreap' ? createStore(0) : createZustandStore(() => 0);
    const update = store.update ?? store.setState;
    let heard = 0;
    for (let i = 0; i < size; i++) store.subscribe(() => heard++);
    return {
      update: time(1000, () => {
        heard = 0;
        for (let i = 0; i < 1000; i++) update((count) => count + 1);
        return heard;
      }),
    };
  },
};
