import { deepStrictEqual as same, throws } from 'node:assert';
import { compareBy, compareNumbers, createHandle, type Handle, reverse, type Treap, TreapError } from 'evertreap';
import { avl, splay, splayTo } from 'evertreap/balance';
import { type Booking, book, busy, createCalendar, findFree } from 'evertreap/calendar';
import { createCursor, toText } from 'evertreap/inspect';
import { createIntervals, type Intervals } from 'evertreap/intervals';
import { createMultimap, type Multimap } from 'evertreap/multimap';
import { deserialize, serialize } from 'evertreap/persist';
import { createPublisher, openReader, openStatic, toStatic } from 'evertreap/threads';

const scores: Handle<string, number, number> = createHandle<string, number, number>({
  compareWeights: reverse(compareNumbers),
  balance: avl,
});
let root: Treap<string, number, number> = null;
for (const [index, name] of ['ann', 'bob', 'cy'].entries()) root = scores.insert(root, name, index, 10 * index);
const { pop, get, size } = scores;
same(pop(root)[0], { key: 'cy', value: 2, weight: 20 });
same([root, null].map(size), [3, 0]);
same([...scores.keys(root, { gt: 'ann', reverse: true })], ['cy', 'bob']);
const edited = scores.batch(root, (draft) => void draft.update('bob', (n) => n + 5));
same(get(scores.applyChanges(root, scores.diff(root, edited)), 'bob'), 6);
throws(() => scores.merge(root, root), TreapError);

// A comparator that never gives 0 still finds keys that tie.
const folded = createHandle<string, number>({ compareKeys: (a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1) });
same(folded.get(folded.from([['Tea', 1]]), 'TEA'), 1);
const byId = createHandle<{ id: number }, string>({ compareKeys: compareBy(({ id }) => id) });
same(byId.get(byId.insert(null, { id: 1 }, 'one'), { id: 1 }), 'one');

const tags = createMultimap<string, number>();
const tagged: Multimap<string, number> = tags.add(tags.add(null, 'a', 1), 'a', 2);
same(tags.getAll(tagged, 'a'), [1, 2]);
const spans = createIntervals<number, string>();
const day: Intervals<number, string> = spans.add(null, 1, 4, 'early');
same([...spans.overlapping(day, 3, 9)], [{ start: 1, end: 4, value: 'early' }]);
const calendar = book(createCalendar<string>(), { start: 0, end: 10, priority: 1, value: 'talk' });
const bookings: Booking<string>[] = busy(calendar);
same([bookings.length, findFree(calendar, { from: 0, to: 99, duration: 5 })], [1, { start: 10, end: 15 }]);

const splayed = createHandle<number, null>({ balance: splay });
same(toText(splayTo(splayed, splayed.insert(null, 1, null, 2), 1)), '1 (2)');
same(createCursor(scores, root).seek('b')?.key, 'bob');
same(deserialize(serialize(root), scores.verify), root);
same(deserialize(serialize(Object.assign([1, 2], { [Symbol('left by a library')]: true }))), [1, 2]);
const publisher = createPublisher(scores);
publisher.publish(root);
same(openReader(scores, publisher.connect().link).latest().get('bob'), 1);
same(openStatic(scores, toStatic(scores, root)).peek()?.key, 'cy');
