/** The limit: a Map, and a binary heap whose records know their slots. It keeps no versions and no key order. */
export function createMutableQueue() {
  const byKey = new Map();
  const heap = [];
  const lighter = (a, b) => a.weight < b.weight || (a.weight === b.weight && a.key < b.key);

  function settle(record, slot) {
    const move = (from) => {
      heap[slot] = heap[from];
      heap[slot].slot = slot;
      slot = from;
    };
    while (slot > 0 && lighter(record, heap[(slot - 1) >> 1])) move((slot - 1) >> 1);
    for (let child = 2 * slot + 1; child < heap.length; child = 2 * slot + 1) {
      if (child + 1 < heap.length && lighter(heap[child + 1], heap[child])) child++;
      if (!lighter(heap[child], record)) break;
      move(child);
    }
    heap[slot] = record;
    record.slot = slot;
  }

  return {
    get: (key) => byKey.get(key).value,
    insert(key, value, weight) {
      const record = { key, value, weight, slot: heap.length };
      byKey.set(key, record);
      settle(record, heap.push(record) - 1);
    },
    setWeight(key, weight) {
      const record = byKey.get(key);
      record.weight = weight;
      settle(record, record.slot);
    },
    pop() {
      const [first, last] = [heap[0], heap.pop()];
      byKey.delete(first.key);
      if (last !== first) settle(last, 0);
      return first;
    },
  };
}
