/** The stress test's two sides, free of imports so that Node, a browser and a broken build can all run them. */
const ACCOUNTS = 200;
const TOTAL = ACCOUNTS * 100;

/** Each balance is both the weight and, as text, the value. */
export const openBank = (handle) => handle.from(Array.from({ length: ACCOUNTS }, (_, id) => [id, '100', 100]));

export function transfer(handle, root, round) {
  const pay = (bank, id, amount) => {
    const balance = handle.getEntry(bank, id).weight + amount;
    return handle.upsert(handle.delete(bank, id), id, String(balance), balance);
  };
  const amount = (round * 31) % 17;
  return pay(pay(root, (round * 7919) % ACCOUNTS, -amount), (round * round) % 199, amount);
}

function faultIn(snapshot, lastVersion) {
  const entries = [...snapshot.entries()];
  const weights = entries.map(({ weight }) => weight);
  if (snapshot.version < lastVersion) return 'the version went back';
  if (entries.length !== ACCOUNTS || entries.some(({ key }, index) => key !== index)) return 'keys are out of order';
  if (entries.some(({ value, weight }) => value !== String(weight))) return 'a value is not its balance';
  if (weights.reduce((a, b) => a + b) !== TOTAL) return 'the total changed';
  if (snapshot.peek().weight !== Math.min(...weights)) return 'peek is not the least';
}

/** Checks snapshots in a loop that never yields, until it has seen enough versions. It rechecks an old one too. */
export function audit(reader, versions) {
  let old = reader.latest();
  try {
    for (let seen = 0, last = 0; seen < versions; ) {
      const snapshot = reader.latest();
      const fault = faultIn(snapshot, last) ?? faultIn(old, 0);
      if (fault) return fault;
      if (snapshot.version > last) seen++;
      last = snapshot.version;
      if (seen % 50 > 0) {
        snapshot.release();
      } else {
        old.release();
        old = snapshot;
      }
    }
  } catch (error) {
    return error.message;
  }
  return 'sound';
}
