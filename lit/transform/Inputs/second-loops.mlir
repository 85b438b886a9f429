// Splits each scf.for that lies in one other, and leaves that one alone.
!op = !transform.any_op
!count = !transform.param<i64>

module attributes {transform.with_named_sequence} {
  transform.named_sequence @second(%op: !op {transform.readonly}) -> !op {
    transform.match.operation_name %op ["scf.for"] : !op
    %outer = transform.get_parent_op %op {op_name = "scf.for"} : (!op) -> !op
    %further = transform.get_parent_op %outer {op_name = "scf.for", allow_empty_results} : (!op) -> !op
    %count = transform.num_associations %further : (!op) -> !count
    %none = transform.param.constant 0 : i64 -> !count
    transform.match.param.cmpi eq %count, %none : !count
    transform.yield %op : !op
  }

  transform.named_sequence @__transform_main(%root: !op) {
    transform.sequence %root : !op failures(suppress) {
    ^bb0(%module: !op):
      %loops = transform.collect_matching @second in %module : (!op) -> !op
      %interior, %others = transform.interval.split %loops : (!op) -> (!op, !op)
    }
    transform.yield
  }
}
