//! EDS and DCF files, and nodes made from them.

use std::sync::Arc;

use labtwin_text::{Location, Source};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::drive::objects;
use crate::{Description, read_eds, write_eds};

const SENSOR: &str = "; a sensor\r
[deviceinfo]\r
ProductName = Čidlo\r
[DeviceComissioning]\r
NodeID=0x05\r
# objects\r
[1800]\r
ParameterName=TPDO\r
SubNumber=9\r
[1800SUB1]\r
DataType=7\r
AccessType=RW\r
DefaultValue=384 + $NodeID\r
[1a00]\r
CompactSubObj=1\r
DataType=0x0007\r
AccessType=rw\r
[1A00Value]\r
1=0x20000010\r
[2000]\r
DataType=0x3 ; signed\r
AccessType=ro\r
DefaultValue=0xFFFE\r
HighLimit=0xFFFFFF\r
PDOMapping=1\r
[2001]\r
DataType=5\r
AccessType=wo\r
DefaultValue=-\r
ParameterValue=010\r
";

fn read(text: &str) -> Result<Description, String> {
    read_eds(&Arc::new(Source::new("a.eds", text))).map(|(description, _)| description).map_err(|problems| {
        let first = problems.iter().next().unwrap();
        format!("{}: {}", first.place.as_ref().unwrap(), first.message)
    })
}

fn vendors_files() -> Option<Location> {
    let folder = Location::disk(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/eds");
    if !folder.is_folder() {
        eprintln!("skipped: the vendors' files are not in {folder}");
    }
    folder.is_folder().then_some(folder)
}

#[test]
fn a_file_with_every_quirk_makes_a_working_node() {
    let description = read(SENSOR).unwrap();
    assert_eq!((description.product.as_str(), description.node_id), ("Čidlo", Some(5)));
    let mut rig = Rig::started(CanopenNode::described(description.into(), NodeNumber::new(5), None));
    rig.talk("000#0105 > 185#FEFF\n605#4001200000000000 > 585#8001200001000106");
    assert_eq!(rig.get("drive.2001"), "8");
    rig.set("drive.2000", "300");
    assert_eq!(rig.run(2), ["185#2C01"]);
}

#[test]
fn a_broken_file_gets_line_and_cause() {
    let cases = [
        ("DataType=5", "DataType=five", "a.eds:27:10: DataType is a number from 0 to 65535, not `five`"),
        ("DataType=5", "DataTyp=5", "a.eds:26:2: [2001] has no DataType"),
        ("=wo", "=write", "a.eds:28:12: `write` is not an access type: use ro, wo, rw, rwr, rww or const"),
        ("=010", "=256", "a.eds:30:16: `256` does not fit in UNSIGNED8"),
        ("384 +", "x +", "a.eds:13:14: `x + $NodeID` is not a number such as 12, -5, 0x1F or $NODEID+0x200"),
        ("[2001]", "[2001", "a.eds:26:1: the section's name has no closing ]"),
        ("[2001]", "[2000]", "a.eds:26:2: the section [2000] is there twice"),
        ("[2001]", "[2002sub1]", "a.eds:26:2: this section belongs to [2002], which the file lacks"),
        (
            "SubNumber=9",
            "SubNumber",
            "a.eds:9:1: this line is neither [SECTION], KEY=VALUE nor a comment after ;",
        ),
    ];
    for (good, bad, error) in cases {
        assert_eq!(read(&SENSOR.replace(good, bad)).unwrap_err(), error);
    }
    assert_eq!(read("").unwrap_err(), "a.eds:1:1: the file describes no object, such as [1000]");
    let huge: String = (0x2000..0x3000)
        .map(|index| format!("[{index:X}]\nCompactSubObj=255\nDataType=5\nAccessType=ro\n"))
        .collect();
    assert!(read(&huge).unwrap_err().ends_with("more than 65536 entries"));
}

#[test]
fn the_exported_defaults_are_the_values_that_sdo_reads() {
    let exported = write_eds(&objects::icla(Personality::Standard, 2), "a.eds");
    let twin = CanopenNode::described(read(&exported).unwrap().into(), NodeNumber::new(2), None);
    let mut rig = Rig::standard();
    let mut compared = 0;
    for row in twin.rows() {
        // Measured values and the empty error history have no default.
        if ![0x1003, 0x2011, 0x6041, 0x6079].contains(&row.address.index) {
            rig.set("tool.read", &format!("2:{}", row.address));
            rig.run(3);
            assert_eq!(rig.get("tool.result"), row.value.split(" (").next().unwrap(), "{}", row.address);
            compared += 1;
        }
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn vendors_files_load_with_their_counts_survive_export_and_answer_on_the_bus() {
    let Some(folder) = vendors_files() else { return };
    let files = [
        ("epos2_347717.eds", "EPOS2 50/5", 157),
        ("605.3150.71-A-EK-3-60.eds", "MCBL", 75),
        ("C5-E-2-09.eds", "C5-E-2-09", 227),
        ("Schunk_0_63.dcf", "", 92),
        ("sample.eds", "", 50),
        ("DS301_profile.eds", "New Product", 33),
    ];
    for (name, product, count) in files {
        let (description, _) = read_eds(&folder.join(name).read_source().unwrap())
            .unwrap_or_else(|problems| panic!("{problems}"));
        assert_eq!((description.product.as_str(), description.object_count()), (product, count));
        assert_eq!(read(&write_eds(&description, name)).unwrap().entries, description.entries, "{name}");
        let mut rig = Rig::started(CanopenNode::described(description.into(), NodeNumber::new(2), None));
        assert!(rig.send("602#4000100000000000")[0].starts_with("582#43001000"), "{name}");
    }
}

#[test]
fn vendors_drives_move_by_their_own_objects() {
    let Some(folder) = vendors_files() else { return };
    for name in ["epos2_347717.eds", "605.3150.71-A-EK-3-60.eds", "C5-E-2-09.eds", "Schunk_0_63.dcf"] {
        let (description, _) = read_eds(&folder.join(name).read_source().unwrap()).unwrap();
        let mut rig = Rig::started(CanopenNode::described(description.into(), NodeNumber::new(2), None));
        ["6060=1", "6040=6", "6040=15", "607A=700", "6040=31"].into_iter().for_each(|entry| rig.write(entry));
        rig.run(4000);
        assert_eq!(rig.get("drive.position"), "700", "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn any_edit_of_a_file_loads_and_starts_or_is_refused_with_a_place(
        at in 0..SENSOR.len(),
        removed in 0..12usize,
        inserted in "[-+=\\[\\]$;x0-9A-Fř\n]{0,8}",
    ) {
        let (before, after) = (SENSOR.floor_char_boundary(at), SENSOR.floor_char_boundary(at + removed));
        match read(&format!("{}{inserted}{}", &SENSOR[..before], &SENSOR[after..])) {
            Ok(description) => {
                let mut rig = Rig::of(1_000_000, vec![("node", CanopenNode::described(description.into(), NodeNumber::new(5), None))]);
                prop_assert_eq!(rig.run(110), ["705#00"]);
                rig.send("000#0105");
                prop_assert_eq!(rig.get("node.nmt"), "Operational");
            }
            Err(problem) => prop_assert!(problem.starts_with("a.eds:")),
        }
    }
}
