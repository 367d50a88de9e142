/** A queue of mail in LevelDB, and beside it a record of how each job ended. */
import { ClassicLevel } from 'classic-level';
import { createHandle } from 'evertreap';
import { openJobs } from 'evertreap/jobs';
import { createQueue } from 'evertreap/queue';
import { levelBackend, openStorage } from 'evertreap/storage';

/**
 * @typedef {'done' | 'failed'} Outcome
 * @typedef {import('evertreap/queue').Queue<{ payload: string }, number, string>} OldQueue
 * @typedef {{ outcomes: import('evertreap').Treap<string, Outcome>, waiting?: OldQueue }} Records
 */

/** @type {import('evertreap').Handle<string, Outcome>} */
const outcomes = createHandle();

/**
 * Folders from evertreap 0.2 have their jobs in the records, as a plain queue weighted by due time. A crash half way
 * does no harm, since adding an id again replaces its job.
 * @param {import('evertreap/storage').SharedStorage<Records>} records
 * @param {import('evertreap/jobs').Jobs<string>} jobs
 */
async function moveOldJobs(records, jobs) {
  const waiting = (await records.load())?.waiting;
  if (waiting === undefined) return;
  /** @type {import('evertreap/queue').QueueHandle<{ payload: string }, number, string>} */
  const queue = createQueue();
  for (const { id, value, weight } of queue.byWeight(waiting)) {
    await jobs.add(value.payload, { id, delay: Math.max(0, weight - Date.now()) });
  }
  await records.update((state) => ({ outcomes: state?.outcomes ?? null }));
}

/** @param {string} folder */
export async function openMail(folder) {
  const db = new ClassicLevel(folder);
  await db.open();
  /** @type {import('evertreap/jobs').Jobs<string>} */
  const jobs = await openJobs(levelBackend(db, { name: 'jobs', sync: true }));
  /** @type {import('evertreap/storage').SharedStorage<Records>} */
  const records = await openStorage(levelBackend(db, { sync: true }));
  await moveOldJobs(records, jobs);

  return {
    jobs,

    /** A queue forgets a job that has succeeded, so the handler notes it here. @param {string} id */
    noteDone: (id) => records.update((state) => ({ outcomes: outcomes.upsert(state?.outcomes ?? null, id, 'done') })),

    /** How each job has ended, by id. */
    async outcomes() {
      const failed = (await jobs.snapshot()).list('failed');
      const noted = (await records.load())?.outcomes ?? null;
      return [...outcomes.entries(failed.reduce((all, { id }) => outcomes.insert(all, id, 'failed'), noted))];
    },

    async close() {
      await jobs.close();
      await records.close();
      await db.close();
    },
  };
}
