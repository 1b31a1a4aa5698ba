//! The written form that a problem gets from serde.

use advsearch_model::format::{Fields, Format, Names, SerdeFormat, read_instance, write_instance};
use advsearch_model::{Error, Num, Problem, Requests, Result, Side};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Lamp {
    wake: Num,
    #[serde(default)]
    dims: bool,
    levels: Option<Vec<u8>>,
    label: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Period {
    Idle,
    Busy(u8),
}

impl Problem for Lamp {
    type Request = Period;
    type Config = bool;
    type Move = bool;

    fn start(&self, _: Side) -> bool {
        false
    }

    fn apply(&self, is_on: &mut bool, _: &Period, &stays_on: &bool) -> Result<Num, String> {
        Ok(if std::mem::replace(is_on, stays_on) { Num::ONE } else { self.wake.clone() })
    }

    fn moves(&self, _: &bool, _: &Period) -> Vec<bool> {
        vec![false, true]
    }

    fn requests(&self) -> Requests<Period> {
        Requests::All(vec![Period::Idle, Period::Busy(1), Period::Busy(2)])
    }
}

impl SerdeFormat for Lamp {
    const NAME: &str = "lamp";

    fn check(&self) -> Result<()> {
        if self.wake.is_positive() { Ok(()) } else { Err(Error::input("`wake` must be positive")) }
    }
}

fn words(line: &str) -> Fields {
    Fields::from_words(line.split(' ')).unwrap()
}

#[test]
fn words_are_read_as_the_types_of_their_fields() {
    let lamp =
        Lamp { wake: Num::fraction(5, 2), dims: true, levels: Some(vec![1, 2]), label: Some("7".into()) };
    assert_eq!(Lamp::read(&words("wake=2.5 dims=true levels=1,2 label=7")), Ok(lamp));
    let plain = Lamp { wake: 3.into(), dims: false, levels: None, label: None };
    assert_eq!(Lamp::read(&words("wake=3")), Ok(plain));
}

#[test]
fn an_instance_is_read_back_as_it_was_written() {
    let file = json!({"version": 1, "problem": "lamp", "wake": "7/3", "dims": false, "levels": [4],
        "requests": ["idle", {"busy": 2}], "cycle": [{"busy": 1}]});
    let (input, names) = read_instance::<Lamp>(&Fields::parse(&file.to_string()).unwrap()).unwrap();
    assert_eq!(input.requests, [Period::Idle, Period::Busy(2)]);
    assert_eq!(Value::from(write_instance(&input, &names)), file);
}

#[test]
fn bad_values_are_refused_by_name() {
    for (line, cause) in [
        ("dims=true", "wake"),
        ("wake=0", "positive"),
        ("wake=soon", "wake"),
        ("wake=1 dims=perhaps", "dims"),
        ("wake=1 levels=1,300", "levels"),
    ] {
        let error = Lamp::read(&words(line)).unwrap_err().to_string();
        assert!(error.contains(cause), "{line}: {error}");
    }
    let lamp = Lamp::read(&words("wake=1")).unwrap();
    for request in [json!("asleep"), json!({"busy": 3}), json!(1)] {
        assert!(lamp.read_request(&request, &mut Names::default()).is_err(), "{request}");
    }
}

#[test]
fn a_program_replies_with_a_move() {
    let lamp = Lamp::read(&words("wake=1")).unwrap();
    let read = |reply: &str| lamp.read_move(&false, &Period::Idle, &Fields::parse(reply).unwrap());
    assert_eq!(read(r#"{"move":true}"#), Ok(true));
    assert!(["{}", r#"{"move":3}"#, r#"{"move":true,"hit":true}"#].map(read).iter().all(Result::is_err));
}

/// Rules for a struct whose parameters alone matter.
macro_rules! problem {
    ($problem:ident) => {
        impl Problem for $problem {
            type Request = Period;
            type Config = ();
            type Move = ();

            fn start(&self, _: Side) {}

            fn apply(&self, (): &mut (), _: &Period, (): &()) -> Result<Num, String> {
                Ok(Num::ONE)
            }

            fn moves(&self, (): &(), _: &Period) -> Vec<()> {
                vec![()]
            }

            fn requests(&self) -> Requests<Period> {
                Requests::All(vec![Period::Idle])
            }
        }

        impl SerdeFormat for $problem {
            const NAME: &str = "toy";
        }
    };
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Capped {
    #[serde(default = "three")]
    cap: Option<u32>,
    inner: Option<Inner>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Inner {
    #[serde(default)]
    weight: u32,
}

fn three() -> Option<u32> {
    Some(3)
}

problem!(Capped);

#[test]
fn none_is_kept_where_the_default_is_some() {
    let none = Capped { cap: None, inner: None };
    assert_eq!(none.write(), [("cap", Value::Null)]);
    assert_eq!(Capped::read(&Fields::parse(r#"{"cap":null}"#).unwrap()), Ok(none.clone()));
    assert_eq!(Capped::read(&words("cap=null")), Ok(none));
    assert_eq!(Capped::read(&Fields::default()).unwrap().cap, Some(3));
}

#[test]
fn an_unknown_field_inside_a_value_is_refused() {
    let error = Capped::read(&words(r#"inner={"wieght":4}"#)).unwrap_err();
    assert!(error.to_string().contains("wieght"), "{error}");
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct OneWay {
    #[serde(rename(deserialize = "cost"), default)]
    price: u32,
}

problem!(OneWay);

#[test]
fn a_parameter_that_would_not_be_written_is_refused() {
    assert!(OneWay::read(&words("cost=4")).unwrap_err().to_string().contains("back as it writes them"));
}
