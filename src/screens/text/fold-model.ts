import { ATTRIBUTE_TYPE, FLOAT_TENSOR, withNodes, type OnnxNode, type Tensor } from './onnx.js';

// PP-OCRv4 follows each convolution with up to eight passes over its output, which cost nearly as much as it does.
// Folded into convolutions, which the runtime fuses and keeps in its fast layout, they give the same numbers sooner.

const SCALED = ['Conv', 'Mul', 'Add'];
/** Then x · clip(x + 3, 0, 6) / 6, and a second scale and shift. */
const ACTIVATED = [...SCALED, 'Add', 'Clip', 'Mul', 'Div', 'Mul', 'Add'];

interface Affine {
  scale: number;
  shift: number;
}

const floatsOf = ({ data }: Tensor): Float32Array => new Float32Array(new Uint8Array(data).buffer);
const bytesOf = (floats: Float32Array): Uint8Array => new Uint8Array(floats.buffer);
const outputOf = (node: OnnxNode | undefined): string => node?.outputs[0] ?? '';

const nodeOf = (
  operator: string,
  inputs: string[],
  output: string,
  attributes: OnnxNode['attributes'] = [],
): OnnxNode => ({
  operator,
  inputs,
  outputs: [output],
  attributes,
});

function constantOf(name: string, shape: number[], value: number): OnnxNode {
  const data = bytesOf(new Float32Array(shape[0] ?? 1).fill(value));
  const tensor = { shape, type: FLOAT_TENSOR, data };
  return nodeOf('Constant', [], name, [{ name: 'value', type: ATTRIBUTE_TYPE.tensor, tensor }]);
}

/** A scale and shift, written as a convolution of each channel by itself. */
function channelwise(input: string, output: string, channels: number, { scale, shift }: Affine): OnnxNode[] {
  const [weights, bias] = [`${output}.weights`, `${output}.bias`];
  return [
    constantOf(weights, [channels, 1, 1, 1], scale),
    constantOf(bias, [channels], shift),
    nodeOf('Conv', [input, weights, bias], output, [
      { name: 'group', type: ATTRIBUTE_TYPE.int, int: channels },
      { name: 'kernel_shape', type: ATTRIBUTE_TYPE.ints, ints: [1, 1] },
    ]),
  ];
}

/** The convolution that changes nothing is there for the runtime to fuse the gate into. */
function hardSwish(input: string, output: string, channels: number): OnnxNode[] {
  const [copy, gate] = [`${input}.copy`, `${input}.gate`];
  return [
    ...channelwise(input, copy, channels, { scale: 1, shift: 0 }),
    nodeOf('HardSigmoid', [copy], gate, [
      { name: 'alpha', type: ATTRIBUTE_TYPE.float, float: 1 / 6 },
      { name: 'beta', type: ATTRIBUTE_TYPE.float, float: 1 / 2 },
    ]),
    nodeOf('Mul', [input, gate], output),
  ];
}

class Folder {
  private readonly constants: Map<string, Tensor | undefined>;

  constructor(
    constants: OnnxNode[],
    private readonly steps: OnnxNode[],
  ) {
    this.constants = new Map(constants.map((node) => [outputOf(node), node.attributes[0]?.tensor]));
  }

  folded(): OnnxNode[] {
    const nodes: OnnxNode[] = [];
    for (let at = 0; at < this.steps.length;) {
      const pattern = [ACTIVATED, SCALED].find((operators) => this.runsFrom(at, operators));
      const run = this.steps.slice(at, (at += pattern?.length ?? 1));
      nodes.push(...(pattern ? this.foldedRun(run) : run));
    }
    return nodes;
  }

  private runsFrom(start: number, operators: string[]): boolean {
    const isScalar = (name: string): boolean =>
      this.constants.get(name)?.data.length === Float32Array.BYTES_PER_ELEMENT;
    return (
      operators.every((operator, index) => this.steps[start + index]?.operator === operator) &&
      this.steps.slice(start + 1, start + SCALED.length).every(({ inputs }) => inputs.some(isScalar))
    );
  }

  private tensor(name = ''): Tensor {
    const tensor = this.constants.get(name);
    if (!tensor) throw new Error(`The text model has no constant ${name}.`);
    return tensor;
  }

  private affineOf([multiply, add]: OnnxNode[]): Affine {
    const scalarOf = (node?: OnnxNode): number =>
      floatsOf(this.tensor(node?.inputs.find((name) => this.constants.has(name))))[0] ?? NaN;
    return { scale: scalarOf(multiply), shift: scalarOf(add) };
  }

  private foldedRun([convolution, ...rest]: OnnxNode[]): OnnxNode[] {
    if (!convolution) return [];
    const output = outputOf(rest.at(-1));
    const channels = this.foldAfter(convolution, this.affineOf(rest));
    if (rest.length < SCALED.length) return [{ ...convolution, outputs: [output] }];
    const last = this.affineOf(rest.slice(-2));
    const [reader, other] = this.steps.filter(({ inputs }) => inputs.includes(output));
    if (reader && !other && this.isPointwise(reader)) {
      this.foldBefore(reader, last);
      return [convolution, ...hardSwish(outputOf(convolution), output, channels)];
    }
    const activated = `${output}.activated`;
    return [
      convolution,
      ...hardSwish(outputOf(convolution), activated, channels),
      ...channelwise(activated, output, channels, last),
    ];
  }

  /** A wider kernel pads its input with zeros, which a shift must not reach. */
  private isPointwise({ operator, inputs: [, weights, bias] }: OnnxNode): boolean {
    return operator === 'Conv' && bias !== undefined && this.tensor(weights).shape.slice(2).join() === '1,1';
  }

  /** Returns how many channels the convolution gives. */
  private foldAfter({ inputs }: OnnxNode, { scale, shift }: Affine): number {
    const [weights, bias] = [this.tensor(inputs[1]), this.tensor(inputs[2])];
    weights.data = bytesOf(floatsOf(weights).map((weight) => weight * scale));
    bias.data = bytesOf(floatsOf(bias).map((value) => value * scale + shift));
    return weights.shape[0] ?? 0;
  }

  private foldBefore({ inputs }: OnnxNode, { scale, shift }: Affine): void {
    const [weights, bias] = [this.tensor(inputs[1]), this.tensor(inputs[2])];
    const [all, width = 0] = [floatsOf(weights), weights.shape[1]];
    const sumOfRow = (row: number): number =>
      all.subarray(row * width, (row + 1) * width).reduce((total, weight) => total + weight, 0);
    bias.data = bytesOf(floatsOf(bias).map((value, row) => value + shift * sumOfRow(row)));
    weights.data = bytesOf(all.map((weight) => weight * scale));
  }
}

export const foldModel = (bytes: Uint8Array): Uint8Array =>
  withNodes(bytes, (nodes) => {
    const constants = nodes.filter(({ operator }) => operator === 'Constant');
    const steps = nodes.filter(({ operator }) => operator !== 'Constant');
    return [...constants, ...new Folder(constants, steps).folded()];
  });
