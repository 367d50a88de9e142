import { configureStore, createEntityAdapter, createSlice } from '@reduxjs/toolkit';
import { createTreapAdapter } from 'evertreap/redux';
import { randomInts, range, shuffled } from '../../tests/support/helpers.js';
import { chain, time, versions, weigh } from '../measure.js';

const sortComparer = (a, b) => a.due - b.due;

export default {
  title: 'A sorted entity adapter in a production store',
  scenarios: [100, 10_000, 100_000].map((size) => ({ name: `${size.toLocaleString('en-US')} entities`, size })),
  processes: 3,
  libraries: ['evertreap', 'Redux Toolkit'],
  run(library, { size }) {
    const isOurs = library === 'evertreap';
    const adapter = (isOurs ? createTreapAdapter : createEntityAdapter)({ sortComparer });
    const select = adapter.getSelectors();
    const random = randomInts(5);
    const entities = range(size, (i) => ({ id: `task-${i}`, title: `Task ${i}`, due: 1 + random(1e9) }));
    const ids = shuffled(entities.map(({ id }) => id)).slice(0, 10_000);
    const full = adapter.getInitialState({}, entities);
    const reducers = { updateOne: adapter.updateOne, setAll: adapter.setAll, reset: () => full };
    const { reducer, actions } = createSlice({ name: 'tasks', initialState: full, reducers });
    const { dispatch, getState } = configureStore({ reducer });

    // Their best way to a page is through `ids`, which spares them `selectAll`.
    const firstPage = isOurs
      ? (state) => select.selectPage(state, 0, 50)
      : (state) => state.ids.slice(0, 50).map((id) => state.entities[id]);
    function update(i) {
      dispatch(actions.updateOne({ id: ids[i], changes: { due: i === 0 ? 0 : ((i * 7919) % 1000) * 1e6 + 1 } }));
      return getState();
    }
    // The engine takes about 300 ms to compile a whole dispatch, which is longer than a row warms up for.
    function afterWarmUp(row) {
      let end;
      return () => {
        end ??= performance.now() + 500;
        for (let i = 0; performance.now() < end; i++) firstPage(update(i % ids.length));
        return row();
      };
    }
    const afterUpdates = (count, read) =>
      time(count, () => chain(dispatch(actions.reset()), count, (_, i) => read(update(i)))[0].id);
    const kept = isOurs ? 2000 : 10;
    return {
      // This row is first, so that no state left by another is freed while it is weighed.
      ...(size > 10_000 && {
        'per version': weigh(
          kept,
          () => versions(dispatch(actions.reset()), kept, (_, i) => update(i)),
          (all) => select.selectTotal(all[0]),
        ),
      }),
      'updateOne, first 50': afterWarmUp(afterUpdates(isOurs || size === 100 ? 100 : 1, firstPage)),
      'updateOne, selectAll': afterUpdates(size === 100 ? 100 : 1, select.selectAll),
      setAll: time(1, () => dispatch(actions.setAll(entities)) && firstPage(getState())[49].id),
      selectById: time(ids.length, () =>
        chain(0, ids.length, (total, i) => total + select.selectById(full, ids[i]).due),
      ),
    };
  },
};
