//! The library: nothing unwinds into its caller.

use narrows::Program;

#[test]
fn an_arithmetic_error_is_a_leaf() {
    let program = Program::parse("set numerals integer\nf(X) -> div(1, X)").unwrap();
    let mut tree = program.explore("f(0)").unwrap();
    let [leaf] = tree.children(tree.root())[..] else {
        panic!("f(0) has one step")
    };
    assert_eq!(tree.children(leaf), []);
    assert_eq!(tree.answer(leaf), None);
    for error in [
        tree.try_children(leaf).unwrap_err(),
        tree.try_answer(leaf).unwrap_err(),
    ] {
        assert!(error.to_string().contains("division by zero"), "{error}");
    }
    for engine in ["stepper", "machine"] {
        let mut answers = program
            .with("engine", engine)
            .unwrap()
            .solve("f(0)")
            .unwrap();
        assert!(answers.next().unwrap().is_err());
        assert!(answers.next().is_none());
    }
}

/// The value is a graph of 60 nodes, and as text it would have 2^60 symbols.
#[test]
fn a_tree_keeps_to_the_timeout() {
    let program =
        Program::parse("double(0, X) -> X; double(s(N), X) -> double(N, c(X, X))").unwrap();
    let mut tree = program
        .with("timeout", "0.2")
        .unwrap()
        .explore("double(s^60(0), a)")
        .unwrap();
    let mut node = tree.root();
    for _ in 0..=60 {
        node = tree.try_children(node).unwrap()[0];
    }
    let error = tree.try_answer(node).unwrap_err();
    assert!(error.to_string().contains("timeout"), "{error}");
    assert_eq!(tree.answer(node), None);
}
