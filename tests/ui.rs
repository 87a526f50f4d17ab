//! The messages for ill-formed grammars. `TRYBUILD=overwrite cargo test --test ui` updates them.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
