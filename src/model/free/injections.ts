/** How the latent enters the second half. No position gets the code of a later one. */
import { numpy as np } from '@jax-js/jax';
import { indexes } from '../kernels';
import { linear, sigmoid, softmax } from '../operations';
import { add, multiply, Tensor } from '../tensor';
import { logitsFrom, type Pass, wholeBlock } from '../transformer';
import { type FreeShape, levelNames, middleLayer } from './shape';

/** Gives the next block's input, and the source of its keys and values if that is another. */
type Injection = (pass: Pass<FreeShape>, hidden: Tensor, codes: Tensor) => [input: Tensor, source?: Tensor];

const vectorsOf = ({ parameters }: Pass, owner: string, codes: Tensor): Tensor =>
  linear(parameters[`${owner}.codes.weight`], codes);

/** The paper's injection, which adds the code to the source of the keys and values. */
const addToKeys: Injection = (pass, hidden, codes) => [hidden, add(hidden, vectorsOf(pass, 'injection', codes))];

/** The keys are the codes of all positions so far: a single key would get all the weight, whatever the query. */
const crossAttention: Injection = (pass, hidden, codes) => [
  wholeBlock(pass.parameters, 'injection.block', pass.frame, hidden, vectorsOf(pass, 'injection', codes)),
];

/** Each column of `input`, times its number in one row of `weights`. */
function weighed(input: Tensor, weights: Tensor, row: number): Tensor {
  const weight = () => weights.value.slice(row);
  return new Tensor(input.value.mul(weight()), [input, weights], (gradient) => [
    gradient.value.mul(weight()),
    np.where(indexes(weights.shape[0]).reshape([-1, 1]).equal(row), gradient.value.mul(input.value).sum(0), 0),
  ]);
}

/** Each level has its own vectors and gate, and each position chooses its mix of the levels. */
const multiLevel: Injection = (pass, hidden, codes) => {
  const { shape, parameters } = pass;
  const mix = softmax(linear(parameters['injection.mixer.weight'], hidden));
  const levels = levelNames(shape).map((level, place) => {
    const gate = sigmoid(linear(parameters[`${level}.gate.weight`], hidden));
    return weighed(multiply(gate, vectorsOf(pass, level, codes)), mix, place);
  });
  return [levels.reduce((sum, level) => add(sum, level), hidden)];
};

const INJECTIONS: Record<FreeShape['injection'], Injection> = {
  add: addToKeys,
  cross_attention: crossAttention,
  multi_level: multiLevel,
};

/** The second half, from the first half's output and one-hot codes. */
export function logitsGiven(pass: Pass<FreeShape>, hidden: Tensor, codes: Tensor): Tensor {
  return logitsFrom(pass, middleLayer(pass.shape), ...INJECTIONS[pass.shape.injection](pass, hidden, codes));
}
