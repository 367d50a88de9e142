import { diff, from } from 'evertreap/text';
import { randomInts, range } from '../../tests/support/helpers.js';
import { time } from '../measure.js';

function csv(size, seed) {
  const random = randomInts(seed);
  const row = (i) => `${i},user${random(100_000)}@example.com,${random(2) ? 'active' : 'closed'},${random(9999)}.00\n`;
  return range(Math.ceil(size / 40), row)
    .join('')
    .slice(0, size);
}

export default {
  title: 'evertreap/text, the diff of texts that share nothing, for each character',
  scenarios: [{ name: '10 MB of CSV', size: 10_000_000 }],
  libraries: ['evertreap'],
  run(_, { size }) {
    const [first, second] = [csv(size, 1), csv(size, 2)];
    const [before, unrelated, withCrlfs] = [first, second, first.replaceAll('\n', '\r\n')].map(from);
    const row = (after) => time(size, () => [...diff(before, after)].length);
    return {
      'from, of both texts': time(size, () => [from(first), from(second)].length),
      'diff with an unrelated text': row(unrelated),
      'diff with its LFs turned into CRLFs': row(withCrlfs),
    };
  },
};
