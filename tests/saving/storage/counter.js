/** Saves to LevelDB until it is killed, compacting often, and prints the number of each save once it is stored. */
import { writeSync } from 'node:fs';
import { ClassicLevel } from 'classic-level';
import { createHandle } from 'evertreap';
import { levelBackend, openStorage } from 'evertreap/storage';

const h = createHandle();
const storage = await openStorage(levelBackend(new ClassicLevel(process.argv[2])));
let { count, recent } = (await storage.load()) ?? { count: 0, recent: null };
for (;;) {
  count++;
  recent = h.insert(h.delete(recent, count - 50), count, { text: String(count).repeat(100) });
  await storage.save({ count, recent });
  writeSync(1, `${count}\n`);
}
