//! Splits a loop from a melior program. Run it with `cargo run --example pipeline`.

use melior::{Context, dialect::DialectRegistry, ir::Module, pass::PassManager, utility};

const SOURCE: &str = r#"
    func.func @clear_from(%data: memref<?xf32>, %first: index, %size: index) {
      %c0 = arith.constant 0 : index
      %c1 = arith.constant 1 : index
      %zero = arith.constant 0.0 : f32
      scf.for %i = %c0 to %size step %c1 {
        %past = arith.cmpi sge, %i, %first : index
        scf.if %past {
          memref.store %zero, %data[%i] : memref<?xf32>
        }
      }
      return
    }"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let registry = DialectRegistry::new();
    utility::register_all_dialects(&registry);
    loopsplit::register(&registry);
    let context = Context::new_with_registry(&registry, false);

    let mut module = Module::parse(&context, SOURCE).ok_or("the source does not parse")?;
    let passes = PassManager::new(&context);
    let pipeline = "builtin.module(func.func(loopsplit{max-growth=8}))";
    utility::parse_pass_pipeline(passes.as_operation_pass_manager(), pipeline)?;
    passes.run(&mut module)?;

    let split = module.as_operation().to_string();
    let (_, from_the_loop_on) = split.split_once("scf.for").ok_or("the loop is gone")?;
    assert!(!from_the_loop_on.contains("scf.if"));
    println!("{split}");
    Ok(())
}
