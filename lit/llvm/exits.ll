; A nest may have several ways in and out, and need not be in LCSSA form.
; RUN: opt -load-pass-plugin=%library -passes='loopsplit<always>' -S %s -o %t.ll
; RUN: FileCheck %s < %t.ll
; RUN: clang -Wno-override-module %s -o %t.before && %t.before > %t.expected
; RUN: clang -Wno-override-module %t.ll -o %t.after && %t.after | diff %t.expected -

; A second run changes nothing.
; RUN: opt -load-pass-plugin=%library -passes='loopsplit<always>' -S < %t.ll | tail +2 > %t.again
; RUN: opt -S < %t.ll | tail +2 | diff - %t.again

target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define i32 @sum
; CHECK:       load i32, {{.*}} !origin
; CHECK:       load i32, {{.*}} !origin
; CHECK:       !{!"loopsplit.done"}
define i32 @sum(ptr %words, i32 %n, i32 %edge, i1 %skips) {
entry:
  br i1 %skips, label %later, label %head
later:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ 3, %later ], [ %next, %latch ]
  %total = phi i32 [ 0, %entry ], [ 0, %later ], [ %more, %latch ]
  %goes_on = icmp slt i32 %i, %n
  br i1 %goes_on, label %body, label %done
body:
  %place = getelementptr inbounds i32, ptr %words, i32 %i
  %word = load i32, ptr %place, !origin !0
  %is_end = icmp eq i32 %word, 0
  br i1 %is_end, label %early, label %choice
choice:
  %is_low = icmp slt i32 %i, %edge
  br i1 %is_low, label %low, label %latch
low:
  %remainder = urem i32 %total, %word
  br label %latch
latch:
  %term = phi i32 [ %remainder, %low ], [ %word, %choice ]
  %more = add i32 %total, %term
  %next = add nsw i32 %i, 1
  br label %head
early:
  %marked = mul i32 %i, 1000
  br label %done
done:
  %extra = phi i32 [ %i, %head ], [ %marked, %early ]
  %result = add i32 %total, %extra
  ret i32 %result
}

@words = constant [9 x i32] [i32 4, i32 7, i32 1, i32 9, i32 2, i32 8, i32 6, i32 0, i32 5]
@format = constant [4 x i8] c"%d\0A\00"
declare i32 @printf(ptr, ...)

define i32 @main() {
entry:
  br label %loop
loop:
  %case = phi i32 [ 0, %entry ], [ %next, %loop ]
  %skips = trunc i32 %case to i1
  %n = urem i32 %case, 11
  %edge = udiv i32 %case, 22
  %result = call i32 @sum(ptr @words, i32 %n, i32 %edge, i1 %skips)
  call i32 (ptr, ...) @printf(ptr @format, i32 %result)
  %next = add i32 %case, 1
  %is_last = icmp eq i32 %next, 220
  br i1 %is_last, label %end, label %loop
end:
  ret i32 0
}

!0 = !{}
