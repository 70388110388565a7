/**
 * Reverse-mode differentiation with a written backward pass for each operation. jax-js has no custom gradients, and
 * the kernels that its own `grad` makes for matrix products miss its fast paths.
 *
 * Tensors exist only while `jit` traces a function, where an array holds no memory and a spare reference is harmless.
 */
import { numpy as np, vjp } from '@jax-js/jax';

/** From the gradient of an operation's result to those of its inputs, in order. */
type Backward = (gradient: Tensor) => np.Array[];

export class Tensor {
  constructor(
    private readonly array: np.Array,
    readonly inputs: readonly Tensor[] = [],
    readonly backward: Backward = () => [],
  ) {}

  /** A new reference each time, as every function of jax-js uses one up. */
  get value(): np.Array {
    return this.array.ref;
  }

  get shape(): number[] {
    return this.array.shape;
  }
}

/** Any function of arrays as an operation, differentiated by jax-js. It suits small and elementwise work. */
export function apply(compute: (...arrays: np.Array[]) => np.Array, ...inputs: Tensor[]): Tensor {
  const values = () => inputs.map(({ value }) => value);
  return new Tensor(compute(...values()), inputs, (gradient) => vjp(compute, values())[1](gradient.value));
}

export const add = (left: Tensor, right: Tensor): Tensor =>
  new Tensor(left.value.add(right.value), [left, right], (gradient) => [gradient.value, gradient.value]);

export const multiply = (left: Tensor, right: Tensor): Tensor =>
  new Tensor(left.value.mul(right.value), [left, right], (gradient) => [
    gradient.value.mul(right.value),
    gradient.value.mul(left.value),
  ]);

/** The gradient of a scalar with respect to each tensor that it was computed from. */
export function backpropagate(loss: Tensor): Map<Tensor, np.Array> {
  const inputsFirst = new Set<Tensor>();
  const visit = (tensor: Tensor): void => {
    if (inputsFirst.has(tensor)) return;
    tensor.inputs.forEach(visit);
    inputsFirst.add(tensor);
  };
  visit(loss);

  const gradients = new Map([[loss, np.ones([])]]);
  for (const tensor of [...inputsFirst].reverse()) {
    const parts = tensor.backward(new Tensor(gradients.get(tensor) as np.Array));
    for (const [place, input] of tensor.inputs.entries()) {
      gradients.set(input, gradients.get(input)?.add(parts[place]) ?? parts[place]);
    }
  }
  return gradients;
}
