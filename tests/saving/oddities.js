/** One value of every kind that can be saved. Fixtures hold this list, so it must not change. */
export function oddities() {
  const cycle = { list: [], map: new Map(), set: new Set() };
  cycle.list.push(cycle.list, cycle);
  cycle.map.set(cycle, cycle.map);
  cycle.set.add(cycle.set);
  const long = 'long '.repeat(20);
  return [
    [undefined, null, true, false, NaN, Infinity, -Infinity, 0, -0, -1, -7, -20, -0.5, 2 ** 53, -1e300, 5e-324],
    [2n ** 70n, -1n, Object(1n), Object(-0), Object('boxed'), Object(false)],
    ['', '😀\ud800', '</script>\u2028\n"\\', long, long, `${'x'.repeat(15_999)}😀`],
    [new Date(-5), /a\/b/giu, new URL('https://example.com/a?b#c'), new URLSearchParams('a=1&a=2')],
    [Uint8Array.of(255), Int16Array.of(-1), Float32Array.of(0.5, 1, 2), Float64Array.of(), BigInt64Array.of(-2n)],
    [Uint8Array.of(1, 2, 3).buffer, new DataView(Uint8Array.of(4, 5).buffer)],
    [Object.assign([], { 2: undefined, length: 4 }), Object.assign([], { 4000000000: 'far' }), [], {}],
    [
      JSON.parse('{"__proto__":{"a":1},"___proto__":2,"constructor":3,"1":4}'),
      Object.assign(Object.create(null), { a: 1 }),
    ],
    Object.fromEntries(['__proto__', ...Array(70).keys()].map((name) => [name, [name]])),
    cycle,
  ];
}
