//! Findings as compiler errors and warnings.

use crate::finding::{Finding, Place};
use crate::read::file::Files;
use crate::read::tokens::Passthrough;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The most errors, and the most warnings, that one grammar shows.
const MOST: usize = 200;

/// The messages of `findings`, and what makes Cargo watch `files`.
pub fn diagnostics(findings: &[Finding], files: &Files, rust: &Passthrough) -> TokenStream {
    let (warnings, errors): (Vec<_>, Vec<_>) =
        findings.iter().partition(|finding| finding.warning.is_some());
    let messages =
        errors.into_iter().take(MOST).chain(warnings.into_iter().take(MOST)).map(|finding| {
            let (place, message) = match files.excerpt(finding.place) {
                Some((place, excerpt)) => (place, format!("{}\nat {excerpt}", finding.message)),
                None => (finding.place, finding.message.clone()),
            };
            let span =
                if let Place::Token(token) = place { rust.span(token) } else { Span::call_site() };
            let Some(check) = finding.warning else {
                return quote_spanned!(span=> ::core::compile_error! { #message });
            };
            // Stable Rust lets a macro warn in one way only: by using something deprecated.
            let [definition, usage] =
                [Span::call_site(), span].map(|span| Ident::new(&check.name(), span));
            quote! {
                const _: () = {
                    #[deprecated(note = #message)]
                    #[allow(non_upper_case_globals)]
                    const #definition: () = ();
                    #usage
                };
            }
        });
    let watched = files.paths().filter_map(|path| path.to_str()).map(|path| {
        quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        )
    });
    quote!(#(#messages)* #(#watched)*)
}
