; Each copy of a declaration has an alias scope of its own, and its accesses follow it.
; RUN: opt -load-pass-plugin=%library -passes='loopsplit<always>' -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

; CHECK:     scope.decl(metadata ![[FIRST:[0-9]+]])
; CHECK:     load {{.*}} !alias.scope ![[FIRST]]
; CHECK:     store {{.*}} !noalias ![[FIRST]]
; CHECK-NOT: scope.decl(metadata ![[FIRST]])
; CHECK:     scope.decl(metadata ![[SECOND:[0-9]+]])
; CHECK:     load {{.*}} !alias.scope ![[SECOND]]
; CHECK:     store {{.*}} !noalias ![[SECOND]]
define void @scale(ptr %out, ptr %in, i64 %edge) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  call void @llvm.experimental.noalias.scope.decl(metadata !0)
  %from = getelementptr i32, ptr %in, i64 %i
  %word = load i32, ptr %from, !alias.scope !0
  %is_low = icmp slt i64 %i, %edge
  %factor = select i1 %is_low, i32 3, i32 5
  %scaled = mul i32 %word, %factor
  %to = getelementptr i32, ptr %out, i64 %i
  store i32 %scaled, ptr %to, !noalias !0
  %next = add nsw i64 %i, 1
  %goes_on = icmp slt i64 %next, 1000
  br i1 %goes_on, label %loop, label %end
end:
  ret void
}

!0 = !{!1}
!1 = distinct !{!1, !2}
!2 = distinct !{!2}
