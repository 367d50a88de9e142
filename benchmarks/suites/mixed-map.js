import { maps } from '../libraries/maps.js';
import { mixed } from '../mixed.js';
import suite from './map.js';

export default mixed(suite, maps, (map, state, key, value) => {
  map.get(map.remove(map.update(state, key, value), key), key);
  map.scan(state, key, key);
});
