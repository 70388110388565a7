/** The iterator and set helpers that jax-js uses, for Node 20 and older browsers. */
import 'core-js/actual/iterator/index.js';
import 'core-js/actual/set/index.js';
