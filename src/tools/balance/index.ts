export { avl } from './avl';
export { redBlack } from './red-black';
export { splay, splayTo } from './splay';
