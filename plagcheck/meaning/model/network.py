"""The model's twelve BERT layers as an ONNX graph, with their matrices rounded to bytes.

Writing it takes a tenth of a second, so nothing derived from the model's files is kept on disk.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import NodeProto, TensorProto, helper, numpy_helper

from plagcheck.engine.meaning.codes import DIMENSIONS
from plagcheck.meaning.model.weights import Weights

INPUT = "embeddings"
_LAYERS = _HEADS = 12
_RUNTIME = "com.microsoft"  # the operators that ONNX Runtime adds to the standard
# Not 127: x86 processors without VNNI add two products in 16 bits, which would overflow.
_LARGEST_WEIGHT = 64


def network(weights: Weights) -> bytes:
    """From the summed embeddings of a sentence's pieces to a vector for each piece."""
    graph = _Graph(weights)
    state = graph.normalised(INPUT, "embeddings")
    for number in range(_LAYERS):
        layer = f"encoder.layer.{number}"
        roles = [
            graph.dense(state, f"{layer}.attention.self.{r}") for r in ("query", "key", "value")
        ]
        attended = graph.node("MultiHeadAttention", *roles, num_heads=_HEADS, domain=_RUNTIME)
        state = graph.added(state, attended, f"{layer}.attention.output")
        widened = graph.dense(state, f"{layer}.intermediate.dense")
        state = graph.added(state, graph.node("Gelu", widened, domain=_RUNTIME), f"{layer}.output")
    return graph.serialised(state)


class _Graph:
    """Methods take and return the names of values."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.nodes: list[NodeProto] = []
        self.constants: list[TensorProto] = []

    def node(self, operator: str, *inputs: str, **attributes: Any) -> str:
        output = f"value {len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def constant(self, array: NDArray[Any]) -> str:
        self.constants.append(numpy_helper.from_array(array, f"constant {len(self.constants)}"))
        return self.constants[-1].name

    def dense(self, value: str, name: str) -> str:
        matrix, bias = self.weights[f"{name}.weight"].T, self.weights[f"{name}.bias"]
        scales = np.abs(matrix).max(axis=0) / _LARGEST_WEIGHT
        rounded = self.constant(np.round(matrix / scales).astype(np.int8))
        inputs = [value, rounded, self.constant(scales), "", self.constant(bias)]
        return self.node("DynamicQuantizeMatMul", *inputs, domain=_RUNTIME)

    def normalised(self, value: str, name: str) -> str:
        terms = (self.constant(self.weights[f"{name}.LayerNorm.{t}"]) for t in ("weight", "bias"))
        return self.node("LayerNormalization", value, *terms, epsilon=1e-12)

    def added(self, state: str, update: str, name: str) -> str:
        return self.normalised(self.node("Add", state, self.dense(update, f"{name}.dense")), name)

    def serialised(self, output: str) -> bytes:
        shape = (1, "pieces", DIMENSIONS)
        ends = [
            [helper.make_tensor_value_info(n, TensorProto.FLOAT, shape)] for n in (INPUT, output)
        ]
        graph = helper.make_graph(self.nodes, "sentences", ends[0], ends[1], self.constants)
        operators = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
        model = helper.make_model(graph, opset_imports=operators, ir_version=9)
        return bytes(model.SerializeToString())
