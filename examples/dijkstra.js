// Shortest paths with a queue whose jobs can be reprioritised, checked against relaxing every road until none helps.
import { deepStrictEqual } from 'node:assert';
import { createQueue } from 'evertreap/queue';

/** @typedef {{ to: number, length: number }[][]} Roads The roads out of each town. */

/** @type {(roads: Roads) => number[]} */
function dijkstra(roads) {
  /** @type {import('evertreap/queue').QueueHandle<number, number, number>} */
  const frontier = createQueue();
  const distances = roads.map((_, town) => (town === 0 ? 0 : Infinity));
  let queue = frontier.push(null, 0, 0, 0);
  for (;;) {
    const [nearest, rest] = frontier.pop(queue);
    if (nearest === undefined) return distances;
    queue = rest;
    for (const { to, length } of roads[nearest.value]) {
      if (nearest.weight + length >= distances[to]) continue;
      distances[to] = nearest.weight + length;
      // Pushing an id that is already waiting replaces that job.
      queue = frontier.push(queue, to, distances[to], to);
    }
  }
}

/** @type {(roads: Roads) => number[]} */
function naive(roads) {
  const distances = roads.map((_, town) => (town === 0 ? 0 : Infinity));
  for (let improved = true; improved; ) {
    improved = false;
    roads.forEach((out, from) => {
      for (const { to, length } of out) {
        improved ||= distances[from] + length < distances[to];
        distances[to] = Math.min(distances[to], distances[from] + length);
      }
    });
  }
  return distances;
}

const TOWNS = 5000;
const roads = Array.from({ length: TOWNS }, (_, town) =>
  [1, 7, 31].map((stride) => ({ to: (town * stride + 1) % TOWNS, length: 1 + ((town * town + stride) % 97) })),
);
const distances = dijkstra(roads);
deepStrictEqual(distances, naive(roads));
console.log(`Both ways agree on ${TOWNS} towns. The farthest is ${Math.max(...distances)} away.`);
