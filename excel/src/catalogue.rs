//! The worksheet functions, with their arguments and help text.
//!
//! Workbooks store these names and this order, so an argument can only be added at the end.

use crate::arguments::Arguments;
use crate::functions::{self, Answer};
use crate::range::{Cell, Problem, Range};
use crate::{bootstrap, why};

pub(crate) struct Function {
    pub(crate) name: &'static str,
    /// The name of its entry point in `addin`.
    pub(crate) export: &'static str,
    pub(crate) help: &'static str,
    pub(crate) parameters: &'static [Parameter],
    body: fn(&Arguments<'_>) -> Result<Answer, Problem>,
}

#[derive(Clone, Copy)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) help: &'static str,
}

/// What an argument looks like, which is how `YC.WHY` tells one function's arguments from another's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// Times or numbers that must be given.
    List,
    /// Descriptions of instruments, which must be given too.
    Instruments,
    /// Any other argument may be left out.
    Options,
    Date,
    DayCount,
    Compounding,
    Basis,
    Other,
}

impl Function {
    pub(crate) fn call(&'static self, ranges: &[Range]) -> Answer {
        (self.body)(&Arguments { function: self, ranges })
            .unwrap_or_else(|problem| (Cell::Error(problem.code).into(), Some(problem)))
    }
}

pub(crate) fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name))
}

const fn parameter(name: &'static str, kind: Kind, help: &'static str) -> Parameter {
    Parameter { name, kind, help }
}

const AT: Parameter = parameter(
    "at",
    Kind::List,
    "Times in years, tenors such as 18M, or dates if there is a reference date.",
);
const START: Parameter = parameter("start", Kind::List, "The start of each period.");
const END: Parameter = parameter("end", Kind::List, "The end of each period.");
const AMOUNTS: Parameter = parameter("amounts", Kind::List, "The amount paid at each time.");
const PILLARS: Parameter = parameter(
    "pillars",
    Kind::List,
    "A row or column of times in years, tenors or dates, in any order.",
);
const VALUES: Parameter = parameter(
    "values",
    Kind::List,
    "A discount factor for each pillar, or a rate if the options say so. A blank or N/A is skipped.",
);
const OPTIONS: Parameter = parameter(
    "options",
    Kind::Options,
    "Optional. A method and key=value words, such as \"monotone_convex input=zero unit=percent\".",
);
const REFERENCE: Parameter = parameter(
    "reference_date",
    Kind::Date,
    "Optional. The date of time 0. With it, pillars and queries are dates or tenors.",
);
const DAY_COUNT: Parameter = parameter(
    "day_count",
    Kind::DayCount,
    "Optional. ACT/365F (the default), ACT/360, 30/360, 30E/360 or ACT/ACT ISDA.",
);
const COMPOUNDING: Parameter = parameter(
    "compounding",
    Kind::Compounding,
    "Optional. Of the result: continuous (the default), simple, annual, semiannual, quarterly or monthly.",
);
const ACCRUAL: Parameter = parameter(
    "accrual",
    Kind::DayCount,
    "Optional. The day count of the rate, such as ACT/360, if it is not the curve's.",
);
const BASIS: Parameter = parameter(
    "basis",
    Kind::Basis,
    "Optional. What moves: zero (the default) for the zero rate, input for the value as given, or period_forward.",
);
const FLOOR: Parameter = parameter(
    "floor",
    Kind::Other,
    "Optional. Stretches where the forward is below this decimal are listed. The default is 0.",
);
const SAME: Parameter = parameter(
    "argument",
    Kind::Other,
    "The arguments of the call that failed, in order. Its name, such as \"YC.PV\", may come first.",
);

pub(crate) static FUNCTIONS: &[Function] = &[
    Function {
        name: "YC.DF",
        export: "xll_df",
        help: "The discount factor at each time.",
        parameters: &[AT, PILLARS, VALUES, OPTIONS, REFERENCE, DAY_COUNT],
        body: functions::discount,
    },
    Function {
        name: "YC.ZERO",
        export: "xll_zero",
        help: "The zero rate at each time, as a decimal.",
        parameters: &[AT, PILLARS, VALUES, OPTIONS, REFERENCE, DAY_COUNT, COMPOUNDING],
        body: functions::zero_rate,
    },
    Function {
        name: "YC.INSTFORWARD",
        export: "xll_instforward",
        help: "The continuous instantaneous forward at each time, as a decimal.",
        parameters: &[AT, PILLARS, VALUES, OPTIONS, REFERENCE, DAY_COUNT],
        body: functions::instantaneous_forward,
    },
    Function {
        name: "YC.FORWARD",
        export: "xll_forward",
        help: "The forward rate over each period, as a decimal.",
        parameters: &[
            START,
            END,
            PILLARS,
            VALUES,
            OPTIONS,
            REFERENCE,
            DAY_COUNT,
            COMPOUNDING,
            ACCRUAL,
        ],
        body: functions::forward,
    },
    Function {
        name: "YC.PV",
        export: "xll_pv",
        help: "The present value of cash flows.",
        parameters: &[AT, AMOUNTS, PILLARS, VALUES, OPTIONS, REFERENCE, DAY_COUNT],
        body: functions::present_value,
    },
    Function {
        name: "YC.DELTAS",
        export: "xll_deltas",
        help: "The derivative of the present value to each pillar. Multiply by 0.0001 for a basis point of a decimal rate.",
        parameters: &[AT, AMOUNTS, PILLARS, VALUES, OPTIONS, REFERENCE, DAY_COUNT, BASIS],
        body: functions::deltas,
    },
    Function {
        name: "YC.CHECK",
        export: "xll_check",
        help: "The curve's validation report, as a table of labels and values.",
        parameters: &[PILLARS, VALUES, OPTIONS, REFERENCE, DAY_COUNT, FLOOR],
        body: functions::check,
    },
    Function {
        name: "YC.BOOTSTRAP",
        export: "xll_bootstrap",
        help: "The pillars and discount factors that reprice market quotes, as two columns.",
        parameters: &[
            parameter(
                "maturities",
                Kind::List,
                "A row or column of times in years, tenors or dates, in any order.",
            ),
            parameter(
                "quotes",
                Kind::List,
                "A rate for each maturity, or a bond's clean price per 100. A blank or N/A is skipped.",
            ),
            parameter(
                "instruments",
                Kind::Instruments,
                "One text for all or for each, such as \"deposit day_count=ACT/360\", \"fra start=3M\", \"ois frequency=1\" or \"bond frequency=2 coupon=4%\".",
            ),
            parameter(
                "options",
                Kind::Options,
                "Optional. A method and key=value words, such as \"cubic unit=percent\". The unit is that of the quotes.",
            ),
            REFERENCE,
            DAY_COUNT,
            parameter(
                "discount_pillars",
                Kind::Other,
                "Optional. The pillars of a curve to discount swaps on. The result is then a projection curve.",
            ),
            parameter("discount_values", Kind::Other, "Optional. That curve's values."),
            parameter("discount_options", Kind::Options, "Optional. That curve's options."),
        ],
        body: bootstrap::bootstrap,
    },
    Function {
        name: "YC.YEARFRAC",
        export: "xll_yearfrac",
        help: "The years between two dates.",
        parameters: &[START, END, DAY_COUNT],
        body: functions::year_fraction,
    },
    Function {
        name: "YC.VERSION",
        export: "xll_version",
        help: "The add-in's version.",
        parameters: &[],
        body: functions::version,
    },
    Function {
        name: why::NAME,
        export: "xll_why",
        help: "Says why another YC function gave an error, when given the same arguments.",
        parameters: &[SAME; 10],
        body: why::explain,
    },
];

#[test]
fn released_functions_keep_their_arguments_in_order() {
    let curve = "pillars,values,options,reference_date,day_count";
    let bootstrap = "maturities,quotes,instruments,options,reference_date,day_count";
    for (name, released) in [
        ("YC.DF", format!("at,{curve}")),
        ("YC.ZERO", format!("at,{curve},compounding")),
        ("YC.INSTFORWARD", format!("at,{curve}")),
        ("YC.FORWARD", format!("start,end,{curve},compounding,accrual")),
        ("YC.PV", format!("at,amounts,{curve}")),
        ("YC.DELTAS", format!("at,amounts,{curve},basis")),
        ("YC.CHECK", format!("{curve},floor")),
        ("YC.BOOTSTRAP", format!("{bootstrap},discount_pillars,discount_values,discount_options")),
        ("YC.YEARFRAC", "start,end,day_count".to_owned()),
        ("YC.VERSION", String::new()),
        ("YC.WHY", ["argument"; 10].join(",")),
    ] {
        let names: Vec<_> =
            find(name).unwrap().parameters.iter().map(|parameter| parameter.name).collect();
        assert!(names.join(",").starts_with(&released), "{name}");
    }
}
