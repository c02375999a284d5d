use std::sync::Arc;

use labtwin_text::Source;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const RACK: &str = r#"; a rack
#PROFIBUS_DP ; the marker
vendor_name = "Acme; and sons"
Model_Name = "Rack"
Ident_Number = 0X4224 ; or 0x1111
19.2_supp = 1
MaxTsdr_19.2 = 55
12M_supp = 0
24V Pins = 0
Slave_Family = 3@Acme@Racks
Modular_Station = 1
Max_Module = 4
Max_Input_Len = 9
FixPresetModules = 1
User_Prm_Data = 0xEE
Ext_User_Prm_Data_Const(0) = 0x80, \ ; first
    0xFF,
Ext_User_Prm_Data_Ref(1) = 1
Unit_Diag_Bit(9) = "Too hot"
Unit_Diag_!Bit(0) = "No supply"
Unit_Diag_Area = 2-3
Value (2) = "Fuse"
Unit_Diag_Area_End
PrmText = 1
Text(0) = "Off"
Text(1) = "20"
Text(2) = "Very    fast"
EndPrmText
ExtUserPrmData = 1 "Filter"
BitArea(2-3) 1 0-2
Prm_Text_Ref = 1
EndExtUserPrmData
ExtUserPrmData = 2 "Limit"
Signed16 -2 -300-300
EndExtUserPrmData
ExtUserPrmData = 3 "[SlotNumber]"
Unsigned8 1 1-11
EndExtUserPrmData
Module = "Head" 0x00
1
Preset = 1
EndModule
Module = "2 AI   fast " 0x51
2
Ext_Module_Prm_Data_Len = 4
Ext_User_Prm_Data_Ref(0) = 3
Ext_User_Prm_Data_Ref(1) = 2
Endmodule
Module = "Valve fast" 0xC6,0x84,0x86,0x08,0x05,0x08,0x05,0x05,0x05
3
EndModule
SlotDefinition
Slot(4) = "Last" 2 1-2
EndSlotDefinition"#;

fn read(text: &str) -> Result<Gsd, String> {
    read_gsd(&Arc::new(Source::new("a.gsd", text))).map(|(gsd, _)| gsd).map_err(|problems| {
        let first =
            problems.iter().find(|problem| problem.severity == labtwin_text::Severity::Error).unwrap();
        format!("{}: {}", first.place.as_ref().unwrap(), first.message)
    })
}

fn configure(modules: &[&str], values: &[(&str, &str)]) -> Result<Configured, Refusal> {
    let modules: Vec<String> = modules.iter().map(|name| name.to_string()).collect();
    let values = values.iter().map(|(key, value)| (key.to_string(), Setting::Text(value.to_string())));
    read(RACK).unwrap().configure(&modules, &values.collect())
}

#[test]
fn a_file_with_makers_quirks_reads_without_warnings() {
    let (gsd, warnings) = read_gsd(&Arc::new(Source::new("a.gsd", RACK))).unwrap();
    assert!(warnings.is_empty(), "{warnings}");
    assert_eq!((gsd.vendor.as_str(), gsd.ident, gsd.family), ("Acme; and sons", 0x4224, 3));
    assert_eq!((gsd.max_tsdr(19_200), gsd.max_tsdr(12_000_000)), (Some(55), None));
    assert_eq!(gsd.modules[1].name, "2 AI fast");
    assert_eq!(gsd.modules[2].sizes(), Some((7, 5)));
    assert_eq!(gsd.diagnosis.describe(&[0x08, 0x02]), ["Too hot", "No supply", "Fuse"]);
    assert!(gsd.diagnosis.describe(&[0x01]).is_empty());
}

#[test]
fn chosen_modules_and_values_become_bytes() {
    let chosen = configure(&["2 ai fast", "2 AI"], &[("filter", "very fast"), ("3:Limit", "0x12C")]).unwrap();
    assert_eq!(chosen.configuration, [0x00, 0x51, 0x51]);
    assert_eq!(chosen.user_parameters, [0x80, 0xFB, 2, 0xFF, 0xFE, 0, 3, 0x01, 0x2C, 0]);
    assert_eq!((chosen.input_bytes, chosen.output_bytes), (8, 0));
    assert_eq!(configure(&["Head", "2 AI"], &[]).unwrap().configuration, [0x00, 0x51]);
    assert_eq!(configure(&[], &[("Filter", "20")]).unwrap().user_parameters, [0x80, 0xF7]);
}

#[test]
fn a_wrong_choice_is_refused_with_its_cause() {
    let cause = |modules, values| configure(modules, values).unwrap_err().problem.message.key().unwrap();
    assert_eq!(cause(&["Vlave"], &[]), "gsd-no-module");
    assert_eq!(cause(&["fast"], &[]), "gsd-many-modules");
    assert_eq!(cause(&["2 AI", "Valve"], &[]), "gsd-too-much");
    assert_eq!(cause(&["Head"; 5], &[]), "gsd-too-much");
    assert_eq!(cause(&["Head", "Head", "Head", "Valve"], &[]), "gsd-wrong-slot");
    assert_eq!(cause(&[], &[("Filter", "3")]), "gsd-bad-value");
    assert_eq!(cause(&[], &[("Limit", "1")]), "gsd-no-parameter");
    assert_eq!(cause(&[], &[("2:Limit", "1")]), "gsd-empty-slot");
    assert_eq!(cause(&["2 AI", "2 AI"], &[("Limit", "1")]), "gsd-many-parameters");
    assert_eq!(cause(&["2 AI"], &[("Limit", "1"), ("2:Limit", "1")]), "gsd-set-twice");
}

#[test]
fn a_line_that_would_change_the_bytes_is_an_error_at_its_place() {
    let broken = |from, to| read(&RACK.replace(from, to)).unwrap_err();
    assert_eq!(broken("0X4224", "0x14224"), "a.gsd:5:1: 82468 does not fit here");
    assert_eq!(broken("0x51", "\"in\""), "a.gsd:43:1: a number belongs here, such as 12 or 0x0C");
    assert_eq!(broken("Ref(1) = 2", "Ref(1) = 9"), "a.gsd:47:1: the file has no valid `ExtUserPrmData = 9`");
    assert_eq!(broken("Ref(1) = 2", "Ref(236) = 2"), "a.gsd:47:1: user parameters end after 237 bytes");
    assert_eq!(broken("Ident_Number", "Ident"), "a.gsd:2:1: the file has no `Ident_Number`");
    assert!(read(&RACK.replace("Max_Module = 4", "Max_Module = many")).is_ok());
}

#[test]
fn what_is_written_reads_back_the_same() {
    let mut ours = Gsd::compact("I/O", 0x4C54, &[0x11, 0x21]);
    ours.modules[0].reference = Some(1);
    ours.dpv1 = Some(Dpv1 { class1_bytes: 240, class2_bytes: 64, class2_connections: 49, alarms: 0x60 });
    assert!(write_gsd(&ours).contains("\r\nModule = \"I/O\" 0x11,0x21\r\n"));
    for gsd in [ours, read(RACK).unwrap()] {
        assert_eq!(read(&write_gsd(&gsd)).unwrap(), gsd);
    }
}

#[test]
fn a_name_cannot_break_out_of_its_quotes() {
    let gsd = read(&write_gsd(&Gsd::compact("a\"\nIdent_Number=1\\", 7, &[0x10]))).unwrap();
    assert_eq!((gsd.ident, gsd.model.as_str()), (7, "a'_Ident_Number=1/"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn a_damaged_file_is_refused_or_gives_bytes_that_survive_writing(
        edits in prop::collection::vec((0..RACK.len(), "[-0-9x\"\\\\;(),= \n]{0,2}"), 1..4),
    ) {
        let mut text = RACK.to_owned();
        for (at, with) in edits {
            let at = at.min(text.len() - 1);
            text.replace_range(at..=at, &with);
        }
        if let Ok(gsd) = read(&text) {
            let bytes = |gsd: &Gsd| {
                let chosen = gsd.configure(&["2 AI".to_owned()], &Settings::new()).ok()?;
                Some((chosen.configuration, chosen.user_parameters))
            };
            if let Some(before) = bytes(&gsd) {
                prop_assert_eq!(bytes(&read(&write_gsd(&gsd)).unwrap()), Some(before));
            }
        }
    }
}
