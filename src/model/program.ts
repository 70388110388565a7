import { defaultDevice, jit, numpy as np } from '@jax-js/jax';
import { type Arrays, type Backend, compute, type Results } from './backend';
import type { StepBatch } from './batch';
import type { TracedBatch } from './operations';
import type { WeightLayout } from './shape';
import { backpropagate, Tensor } from './tensor';
import type { Parameters } from './transformer';
import { mapValues, type Weights } from './weights';

/** `Extra` names further inputs, each a flat list of numbers. */
export interface Program<Extra extends string = never> {
  run(
    weights: Weights,
    batch: StepBatch<Int32Array, Float32Array> & Record<Extra, Float32Array>,
    rows: number,
  ): Promise<Results>;
  dispose(): void;
}

/** Compiles a function once for each size of batch. Between runs it holds only its tables of positions. */
export function compile<Extra extends string = never>(
  backend: Backend,
  layout: WeightLayout,
  trace: (parameters: Parameters, batch: TracedBatch & Record<Extra, Tensor>) => Arrays,
): Program<Extra> {
  const tensors = (arrays: Arrays) => mapValues(arrays, (array) => new Tensor(array));
  const compiled = jit((weights: Arrays, batch: Arrays) =>
    trace(tensors(weights), tensors(batch) as TracedBatch & Record<Extra, Tensor>),
  );
  const upload = (values: Float32Array | Int32Array, shape: readonly number[]) =>
    np.array(values as Float32Array<ArrayBuffer>, { shape: [...shape] });
  return {
    run: (weights, batch, rows) =>
      compute(backend, () => {
        defaultDevice(backend);
        return compiled(
          mapValues(layout, (dimensions, name) => upload(weights[name], dimensions)),
          mapValues<Int32Array | Float32Array, np.Array>(batch, (values, name) =>
            upload(values, name === 'tokens' ? [rows, values.length / rows] : [values.length]),
          ),
        );
      }),
    dispose: () => compiled.dispose(),
  };
}

/** The loss, and its gradient under the name of each parameter. */
export function lossAndGradients(loss: Tensor, parameters: Parameters): Arrays {
  const gradients = backpropagate(loss);
  return { ...mapValues(parameters, (tensor) => gradients.get(tensor) ?? np.zeros(tensor.shape)), loss: loss.value };
}
