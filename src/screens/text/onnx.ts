import protobuf from 'protobufjs';

// The parts of the ONNX format that the two embedded models use. Both keep their weights in Constant nodes.

const SCHEMA = `
  syntax = "proto2";
  message Model { optional int64 version = 1; optional Graph graph = 7; repeated bytes operatorSets = 8; }
  message Graph { repeated Node nodes = 1; optional string name = 2; repeated bytes inputs = 11; repeated bytes outputs = 12; }
  message Node { repeated string inputs = 1; repeated string outputs = 2; optional string operator = 4; repeated Attribute attributes = 5; }
  message Attribute {
    optional string name = 1; optional float float = 2; optional int64 int = 3; optional bytes text = 4;
    optional Tensor tensor = 5; repeated int64 ints = 8; optional int32 type = 20;
  }
  message Tensor { repeated int32 shape = 1; optional int32 type = 2; optional bytes data = 9; }`;

export const ATTRIBUTE_TYPE = { float: 1, int: 2, tensor: 4, ints: 7 };
export const FLOAT_TENSOR = 1;

export interface Tensor {
  shape: number[];
  type: number;
  data: Uint8Array;
}

export interface OnnxNode {
  operator: string;
  inputs: string[];
  outputs: string[];
  attributes: { name: string; type: number; float?: number; int?: number; ints?: number[]; tensor?: Tensor }[];
}

/** The model in `bytes`, with its nodes replaced by what `rewrite` makes of them. */
export function withNodes(bytes: Uint8Array, rewrite: (nodes: OnnxNode[]) => OnnxNode[]): Uint8Array {
  const format = protobuf.parse(SCHEMA).root.lookupType('Model');
  const model = format.decode(bytes) as unknown as { graph: { nodes: OnnxNode[] } };
  model.graph.nodes = rewrite(model.graph.nodes);
  return format.encode(model).finish();
}
