module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !transform.any_op) {
    %conv = transform.structured.match ops{["linalg.conv_2d"]} in %root : (!transform.any_op) -> !transform.any_op
    %tile, %rows, %columns = transform.structured.fuse %conv tile_sizes [1, 8]
      : (!transform.any_op) -> (!transform.any_op, !transform.any_op, !transform.any_op)
    %interior, %others = transform.interval.split %rows : (!transform.any_op) -> (!transform.any_op, !transform.any_op)
    %inner = transform.structured.match ops{["linalg.conv_2d"]} in %interior : (!transform.any_op) -> !transform.any_op
    %row, %taps = transform.structured.tile_using_for %inner tile_sizes [0, 0, 1] : (!transform.any_op) -> (!transform.any_op, !transform.any_op)
    %flat = transform.structured.decompose %row : (!transform.any_op) -> !transform.any_op
    transform.structured.vectorize %flat : !transform.any_op
    transform.yield
  }
}
