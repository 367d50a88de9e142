/** Errors and instances, with the types that save them. The fixtures `text-3.txt` and `storage-2-values.json` hold these. */
import dayjs from 'dayjs';
import Decimal from 'decimal.js';

export class Money {
  constructor(amount, currency) {
    this.amount = new Decimal(amount);
    this.currency = currency;
  }
}

export const types = {
  Decimal: { is: Decimal.isDecimal, encode: String, decode: (text) => new Decimal(text) },
  Day: { is: dayjs.isDayjs, encode: (day) => day.valueOf(), decode: (time) => dayjs(time) },
  Money: {
    is: (value) => value instanceof Money,
    encode: ({ amount, currency }) => ({ amount, currency }),
    decode: ({ amount, currency }) => new Money(amount, currency),
  },
};

export function typedValues() {
  const cause = Object.assign(new RangeError('too far'), { code: 'E_FAR', stack: 'at far' });
  const error = Object.assign(new AggregateError([cause, 'text'], 'all failed', { cause }), { stack: 'at all' });
  return { error, price: new Money('0.1', 'EUR'), due: dayjs(86_400_000) };
}

/** Collections that storage writes as pages. */
export function pagedValues() {
  const digits = Array.from({ length: 600 }, (_, i) => i % 10);
  return { digits, byIndex: { ...digits.slice(0, 300) } };
}
