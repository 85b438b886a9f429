use std::{hint::black_box, panic};

#[inline(never)]
#[unsafe(no_mangle)]
fn smooth(out: &mut [i32], input: &[i32], n: usize) {
    for i in 0..n {
        let left = if i > 0 { input[i - 1] } else { 0 };
        let right = if i + 1 < n { input[i + 1] } else { 0 };
        out[i] = left + 2 * input[i] + right;
    }
}

fn main() {
    panic::set_hook(Box::new(|panic| println!("{panic}")));
    let input: Vec<i32> = (0..300).map(|i| i * i % 101).collect();
    for (room, available, n) in [(300, 300, 300), (1, 1, 1), (0, 0, 0), (200, 300, 300), (300, 150, 300)] {
        let mut out = vec![0; room];
        let call = || smooth(black_box(&mut out), black_box(&input[..available]), black_box(n));
        _ = panic::catch_unwind(panic::AssertUnwindSafe(call));
        println!("{out:?}");
    }
}
