import { randomInts, range } from '../../tests/support/helpers.js';
import { hashOf, texts } from '../libraries/texts.js';
import { chain, time } from '../measure.js';

const COUNT = 5000;

export default {
  title: 'evertreap/text, on a large file',
  scenarios: [{ name: '10 MB in lines of 40 characters on average', size: 10_000_000 }],
  libraries: Object.keys(texts),
  run(library, { size }) {
    const { from, read, splice, line, positionAt } = texts[library];
    const random = randomInts(7);
    const lines = range(size / 40, (i) => `${i} `.padEnd(9 + random(61), 'lorem ipsum '));
    const content = lines.join('\n');
    const full = from(content);
    const offsets = range(COUNT, () => random(content.length - 1));
    const numbers = range(COUNT, () => random(lines.length));
    const digest = (version) => hashOf(read(version));
    const total = (measure) => time(COUNT, () => chain(0, COUNT, (sum, i) => sum + measure(i)));
    return {
      'scattered edits': time(
        COUNT,
        () => chain(full, COUNT, (version, i) => splice(version, offsets[i], i % 2, 'xy')),
        digest,
      ),
      line: total((i) => line(full, numbers[i]).length),
      positionAt: total((i) => positionAt(full, offsets[i]).character),
      from: time(1, () => from(content), digest),
    };
  },
};
