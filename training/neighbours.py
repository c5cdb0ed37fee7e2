"""Moves tensors by a pixel, with zeros beyond their edges. As operators of their own, these stay plain copies: fused
with their neighbours by torch.compile, they take several times as long."""
from typing import Any

import torch
from torch import Tensor


@torch.library.custom_op("whet::spread", mutates_args=())
def spread(source: Tensor, axis: int) -> Tensor:
    """Three times the channels: what lies before each pixel, the pixel itself, and what lies after it."""
    result, rest = source.new_empty(3, *source.shape), source.shape[axis] - 1
    result[0].narrow(axis, 1, rest).copy_(source.narrow(axis, 0, rest))
    result[1] = source
    result[2].narrow(axis, 0, rest).copy_(source.narrow(axis, 1, rest))
    result[0].select(axis, 0).zero_()
    result[2].select(axis, rest).zero_()
    return result.flatten(0, 1)


@torch.library.custom_op("whet::collect", mutates_args=())
def collect(source: Tensor, axis: int) -> Tensor:
    """The transpose of `spread`: each third of the channels goes back to where it came from, and they add up."""
    (before, own, after), rest = source.chunk(3), source.shape[axis] - 1
    result = own.clone(memory_format=torch.contiguous_format)
    result.narrow(axis, 0, rest).add_(before.narrow(axis, 1, rest))
    result.narrow(axis, 1, rest).add_(after.narrow(axis, 0, rest))
    return result


def keep_axis(ctx: Any, inputs: tuple[Tensor, int], output: Tensor) -> None:
    ctx.axis = inputs[1]


spread.register_fake(lambda source, axis: source.new_empty(3 * len(source), *source.shape[1:]))
collect.register_fake(lambda source, axis: source.new_empty(len(source) // 3, *source.shape[1:]))
spread.register_autograd(lambda ctx, gradient: (collect(gradient, ctx.axis), None), setup_context=keep_axis)
collect.register_autograd(lambda ctx, gradient: (spread(gradient, ctx.axis), None), setup_context=keep_axis)
