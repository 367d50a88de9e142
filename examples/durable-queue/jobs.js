/** A job queue in LevelDB, with delays and retries. A job runs at least once, however often the process dies. */
import { ClassicLevel } from 'classic-level';
import { createHandle } from 'evertreap';
import { createQueue } from 'evertreap/queue';
import { levelBackend, openStorage } from 'evertreap/storage';

/**
 * @typedef {{ payload: string, attempts: number }} Task
 * @typedef {'done' | 'failed'} Outcome
 * @typedef {import('evertreap/queue').Queue<Task, number, string>} Waiting
 * @typedef {{ waiting: Waiting, outcomes: import('evertreap').Treap<string, Outcome> }} State
 */

const MAX_ATTEMPTS = 3;
const FIRST_RETRY_MS = 20;

/** A job's weight is the time at which it is due. @type {import('evertreap/queue').QueueHandle<Task, number, string>} */
const waiting = createQueue();
/** @type {import('evertreap').Handle<string, Outcome>} */
const outcomes = createHandle();

/** @param {string} folder */
export async function openJobs(folder) {
  const db = new ClassicLevel(folder);
  await db.open();
  const storage = await openStorage(levelBackend(db, { sync: true }), {
    validate: (/** @type {State} */ saved) => waiting.verify(saved.waiting),
  });
  let state = (await storage.load()) ?? { waiting: null, outcomes: null };

  /** The state changes at once, so that changes made during a save build on each other. @param {Partial<State>} change */
  function commit(change) {
    state = { ...state, ...change };
    return storage.save(state);
  }

  /** Leaving the queue and gaining an outcome are one save. @param {string} id @param {Outcome} outcome */
  async function finish(id, outcome) {
    await commit({
      waiting: waiting.delete(state.waiting, id),
      outcomes: outcomes.insert(state.outcomes, id, outcome),
    });
    return outcome;
  }

  /** @param {string} id @param {Task} task @param {number} delay */
  const schedule = (id, task, delay) => commit({ waiting: waiting.push(state.waiting, task, Date.now() + delay, id) });

  return {
    /** @param {string} id */
    knows: (id) => waiting.has(state.waiting, id) || outcomes.has(state.outcomes, id),
    nextDue: () => waiting.peek(state.waiting)?.weight,
    outcomes: () => [...outcomes.entries(state.outcomes)],

    /** Resolves once the job is safe. @param {string} id @param {string} payload */
    add: (id, payload, delay = 0) => schedule(id, { payload, attempts: 0 }, delay),

    /**
     * Runs the next job, if one is due. Its retry is saved first, so a crash during the job counts as a failed attempt,
     * and a job that always crashes the process cannot do so for ever.
     * @param {(payload: string, attempt: number) => Promise<void>} perform
     */
    async runNext(perform) {
      const job = waiting.peek(state.waiting);
      if (job?.id === undefined || job.weight > Date.now()) return undefined;
      const { id, value: task } = job;
      if (task.attempts === MAX_ATTEMPTS) return { id, result: await finish(id, 'failed') };
      await schedule(id, { ...task, attempts: task.attempts + 1 }, FIRST_RETRY_MS * 2 ** task.attempts);
      try {
        await perform(task.payload, task.attempts + 1);
      } catch {
        return { id, result: 'postponed' };
      }
      return { id, result: await finish(id, 'done') };
    },

    async close() {
      await storage.close();
      await db.close();
    },
  };
}
