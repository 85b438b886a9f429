use super::{Options, Reason, nests, report::Fate, split};
use crate::{
    ir::{kinds, ops::OpKind, row::Cost},
    mlir::{self, Op},
    partition::Declined,
};
use melior::{Context, dialect::DialectRegistry, ir::Module, utility};

/// Runs `look` on a loop over `%i` with the given body.
fn on_loop<T: Send>(body: &str, look: impl FnOnce(Op) -> T + Send) -> T {
    let registry = DialectRegistry::new();
    utility::register_all_dialects(&registry);
    crate::register(&registry);
    let context = Context::new_with_registry(&registry, false);
    let source = format!(
        "func.func @f(%n: index, %data: tensor<?xindex>, %flags: memref<?xi1>) {{
           affine.for %i = 0 to 1000 {{ {body} }}
           return
         }}"
    );
    let mut module = Module::parse(&context, &source).expect("the test is valid IR");
    mlir::with_ir(&mut module, |root| look(nests(root)[0]))
}

/// The number of loops that a split leaves, and the fate of each test.
fn outcome(body: &str, options: Options) -> (usize, Vec<Fate>) {
    on_loop(body, move |nest| {
        let report = split(nest, &options);
        (report.loops.len(), report.tests.into_iter().map(|(_, fate)| fate).collect())
    })
}

const BELOW: &str = "%c = arith.cmpi slt, %i, %n : index
                     affine.store %c, %flags[%i] : memref<?xi1>";

#[test]
fn a_test_that_no_copy_has_is_removed() {
    assert_eq!(outcome(BELOW, Options::default()), (2, vec![Fate::Removed]));
}

#[test]
fn a_test_that_is_kept_for_checking_is_not_removed() {
    let options = Options { check: true, ..Options::default() };
    assert_eq!(outcome(BELOW, options), (2, vec![Fate::Checked]));
}

#[test]
fn a_test_that_a_border_keeps_is_only_confined() {
    let window = "affine.for %k = 0 to 3 {
                    %at = arith.addi %i, %k : index
                    %c = arith.cmpi slt, %at, %n : index
                    affine.store %c, %flags[%i] : memref<?xi1>
                  }";
    assert_eq!(outcome(window, Options::default()).1, [Fate::Confined]);
}

#[test]
fn a_test_on_data_is_kept_with_its_reason() {
    let data = "%limit = tensor.extract %data[%i] : tensor<?xindex>
                %c = arith.cmpi slt, %i, %limit : index
                affine.store %c, %flags[%i] : memref<?xi1>";
    let kept = Fate::Kept(Reason::Unsolved(Declined::DependsOnData));
    assert_eq!(outcome(data, Options::default()), (1, vec![kept]));
}

#[test]
fn reading_a_tensor_costs_what_a_load_does() {
    let cost = |nest: Op| kinds::cost(nest.body().ops()[0]);
    let extract = on_loop("%x = tensor.extract %data[%i] : tensor<?xindex>", cost);
    assert_eq!([extract, OpKind::Load.row().cost], [Cost::Simple; 2]);
}
