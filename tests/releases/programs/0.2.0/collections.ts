import { deepStrictEqual as same } from 'node:assert';
import { createHandle, reconcile, revert } from 'evertreap';
import { redBlack } from 'evertreap/balance';
import { book, createCalendar, verify } from 'evertreap/calendar';
import { toDot } from 'evertreap/inspect';
import { createIntervals } from 'evertreap/intervals';
import * as list from 'evertreap/list';
import { createMultimap } from 'evertreap/multimap';
import { deserialize, serialize } from 'evertreap/persist';
import * as text from 'evertreap/text';
import { createPublisher, openReader } from 'evertreap/threads';
import { createTotal, createView, type View } from 'evertreap/views';

interface Item {
  readonly shelf: string;
  readonly price: number;
}
const items = createHandle<string, Item>({ balance: redBlack });
const base = items.from([
  ['tea', { shelf: 'top', price: 3 }],
  ['jam', { shelf: 'low', price: 5 }],
]);
const mine = items.upsert(base, 'tea', { shelf: 'top', price: 9 });
const { root, conflicts } = reconcile(items, base, mine, items.insert(base, 'oil', { shelf: 'top', price: 4 }));
same([items.size(root), conflicts], [3, []]);
same(items.get(revert(items, root, items.diff(base, mine)), 'tea')?.price, 3);
same([...items.keys(root, { offset: 1, limit: 1 })], ['oil']);

const byPrice = createView(items, { sortBy: ({ value }) => value.price, groupBy: ({ value }) => value.shelf });
const top: View<string, Item, number | null, number> = byPrice.group('top');
same(
  top.page(root, 0, 9).map(({ key }) => key),
  ['oil', 'tea'],
);
same(createTotal(byPrice, { measure: ({ value }) => value.price }).get(root), 18);

same([...list.values(list.splice(list.from([1, 2, 3]), 1, 1, [7, 8]))], [1, 7, 8, 3]);
const [before, after] = [text.from('one\ntwo'), text.from('one\ntwo!')];
same([text.line(after, 1), [...text.diff(before, after)].length], ['two!', 1]);
same(text.read(deserialize(serialize(after), text.verify)), 'one\ntwo!');

const [tags, spans] = [createMultimap<string, number>(), createIntervals()];
tags.verify(tags.add(null, 'a', 1));
spans.verify(spans.add(null, 1, 2, 'x'));
verify(book(createCalendar(), { start: 1, end: 2, priority: 1 }));
same(toDot({ root }).startsWith('digraph'), true);
const publisher = createPublisher(items);
publisher.publish(root);
same(openReader(items, publisher.connect().link).latest().size, 3);
publisher.close();
