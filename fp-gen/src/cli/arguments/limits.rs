//! The options that raise limits.

use super::values::word;
use clap::Args;
use fp_core::Limits;

/// Declares an option for each field of `Limits`, with that field's default.
macro_rules! limit_options {
    ($($(#[$doc:meta])* $option:ident => $field:ident,)*) => {
        #[derive(Args)]
        #[command(next_help_heading = "Limits")]
        pub(in crate::cli) struct LimitOptions {
            $($(#[$doc])*
            #[arg(long, global = true, hide_short_help = true, value_name = "N", value_parser = word, default_value_t = Limits::default().$field)]
            $option: u64,)*
        }

        impl LimitOptions {
            /// Returns the limits as the `--max-…` options set them.
            pub fn limits(&self) -> Limits {
                let mut limits = Limits::default();
                $(limits.$field = self.$option;)*
                limits
            }
        }
    };
}

limit_options! {
    /// The longest period of a family
    max_period => period,
    /// The most families to emit, typeset or verify
    max_families => families,
    /// The most terms of an expanded polynomial
    max_terms => terms,
    /// The deepest nesting of brackets, up to 400
    max_nesting => nesting,
    /// The highest degree of a typed polynomial
    max_degree => degree,
    /// The most digits of a typed number or a family's value
    max_digits => digits,
    /// The most bytes of stack for a generated evaluator
    max_stack => stack,
    /// The most steps along half a period
    max_steps => steps,
    /// The effort for proving D squarefree or prime, as the largest trial divisor, up to 2^30
    max_prime => prime,
    /// The most residue classes of a polynomial
    max_classes => classes,
    /// The work after which a polynomial's period is left undecided
    max_effort => effort,
    /// The largest squarefree d whose class number is computed, up to 10^18
    max_field => field,
}
