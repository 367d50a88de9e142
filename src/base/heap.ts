/** A mutable binary heap in an array, for searches that visit the most promising part of a tree first. */

type ComesFirst<T> = (a: T, b: T) => boolean;

export function heapPush<T>(heap: T[], item: T, comesFirst: ComesFirst<T>): void {
  let index = heap.length;
  for (; index > 0 && comesFirst(item, heap[(index - 1) >> 1]); index = (index - 1) >> 1) {
    heap[index] = heap[(index - 1) >> 1];
  }
  heap[index] = item;
}

/** The heap must not be empty. */
export function heapPop<T>(heap: T[], comesFirst: ComesFirst<T>): T {
  const first = heap[0];
  const last = heap.pop() as T;
  let index = 0;
  for (let child = 1; child < heap.length; child = 2 * index + 1) {
    if (child + 1 < heap.length && comesFirst(heap[child + 1], heap[child])) child++;
    if (!comesFirst(heap[child], last)) break;
    heap[index] = heap[child];
    index = child;
  }
  if (heap.length > 0) heap[index] = last;
  return first;
}
