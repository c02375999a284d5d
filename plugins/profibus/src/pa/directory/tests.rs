use labtwin_core::decode::hex;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[test]
fn every_factory_directory_is_sound() {
    for kind in DeviceKind::ALL {
        assert_eq!(kind.directory().flaws(), [], "{kind:?}");
    }
}

#[test]
fn values_have_the_bytes_of_the_profile() {
    let cases = [
        (DataType::Value, "21.5 16#80", "41 AC 00 00 80"),
        (DataType::Scale, "100.0 0.0 °C -1", "42 C8 00 00 00 00 00 00 03 E9 FF"),
        (DataType::Simulate, "16#10 -2.0 1", "10 C0 00 00 00 01"),
        (DataType::Modes, "Man OS+Man+Auto Auto", "10 98 08"),
        (DataType::Float, "-inf", "FF 80 00 00"),
        (DataType::U16, "2457", "09 99"),
        (DataType::Text(4), "LT", "4C 54 20 20"),
        (DataType::Bytes(2), "01 08", "01 08"),
    ];
    for (kind, written, bytes) in cases {
        let parsed = kind.parse(written).unwrap();
        assert_eq!((hex(&parsed).as_str(), kind.show(&parsed).as_str()), (bytes, written));
    }
    assert_eq!(DataType::Value.parse("21,5"), DataType::Value.parse("21.5 128"));
    assert_eq!(DataType::Unit.parse("M3/H"), Ok(vec![0x05, 0x45]));
}

#[test]
fn each_kind_of_flaw_is_named() {
    type Change = fn(&mut Directory);
    let cases: [(Change, &str); 9] = [
        (|all| all.version = 2, "pa-directory-version"),
        (|all| all.blocks[1].kind = BlockKind::Physical, "pa-directory-one-physical"),
        (|all| all.blocks[1].index = 61, "pa-directory-overlap"),
        (|all| all.blocks[1].index = 202, "pa-directory-beyond"),
        (|all| all.blocks[2].index = 13, "pa-directory-reserved"),
        (|all| all.blocks[2].parameters[1].offset = 1, "pa-parameter-twice"),
        (|all| all.blocks[2].parameters[0].kind = DataType::Float, "pa-parameter-type"),
        (|all| all.blocks[2].parameters[0].writable = true, "pa-parameter-not-writable"),
        (|all| all.blocks[2].parameters[4].value = "RCas".to_owned(), "pa-parameter-value"),
    ];
    for (change, key) in cases {
        let mut directory = DeviceKind::Level.directory();
        change(&mut directory);
        assert_eq!(directory.flaws().iter().map(|flaw| flaw.why.key()).collect::<Vec<_>>(), [Some(key)]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]
    #[test]
    fn what_is_read_has_its_size_and_shows_as_it_reads(
        kind in prop::sample::select(DataType::ALL.to_vec()),
        written in "((-?[0-9]{1,3}(,5)?|inf|Auto|OS\\+Man|%|16#80|0A|ř) ?){0,4}",
    ) {
        if let Ok(bytes) = kind.parse(&written) {
            prop_assert_eq!(bytes.len(), kind.size());
            prop_assert_eq!(kind.show(&kind.parse(&kind.show(&bytes)).unwrap()), kind.show(&bytes));
        }
    }
}

#[test]
fn a_typed_zero_has_no_sign() {
    for zero in ["-0", "-0,e53", "-1e-60"] {
        assert_eq!(DataType::Float.parse(zero), Ok(vec![0; 4]), "{zero}");
    }
}
