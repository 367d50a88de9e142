import { queues } from '../libraries/queues.js';
import { mixed } from '../mixed.js';
import suite from './priorities.js';

export default mixed(suite, queues, (queue, state, key, weight) => {
  queue.pop(queue.remove(queue.setWeight(state, key, weight), key));
});
