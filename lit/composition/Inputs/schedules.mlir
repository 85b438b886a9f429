!op = !transform.any_op

module attributes {transform.with_named_sequence} {
  transform.named_sequence @tile(%root: !op {transform.readonly}) {
    %generic = transform.structured.match ops{["linalg.generic"]} in %root : (!op) -> !op
    %tile, %loops:2 = transform.structured.tile_using_for %generic tile_sizes [4, 8] : (!op) -> (!op, !op, !op)
    transform.yield
  }

  transform.named_sequence @tile_twice(%root: !op {transform.readonly}) {
    %generic = transform.structured.match ops{["linalg.generic"]} in %root : (!op) -> !op
    %block, %outer:2 = transform.structured.tile_using_for %generic tile_sizes [8, 32] : (!op) -> (!op, !op, !op)
    %tile, %inner:2 = transform.structured.tile_using_for %block tile_sizes [4, 8] : (!op) -> (!op, !op, !op)
    transform.yield
  }

  // Without sizes, upstream vectorises only what has static shapes.
  transform.named_sequence @vectorize(%root: !op {transform.readonly}) {
    %kernel = transform.structured.match ops{["func.func"]} attributes {sym_name = "kernel"} in %root : (!op) -> !op
    %vectorized = transform.structured.vectorize_children_and_apply_patterns %kernel : (!op) -> !op
    transform.yield
  }

  transform.named_sequence @fuse_pad(%root: !op {transform.readonly}) {
    %generic = transform.structured.match ops{["linalg.generic"]} in %root : (!op) -> !op
    %tile, %loops:2 = transform.structured.fuse %generic tile_sizes [2, 8] : (!op) -> (!op, !op, !op)
    %pad = transform.structured.match ops{["tensor.pad"]} in %loops#0 : (!op) -> !op
    transform.structured.vectorize %pad vector_sizes [2, 8] : !op
    transform.structured.vectorize %tile vector_sizes [2, 8] : !op
    transform.yield
  }
}
