//! EDS and GSD files: reading them, writing them again, and the devices that they make.

#![no_main]

use labtwin_canopen::{CanopenNode, read_eds, write_eds};
use labtwin_fuzz::{accepted, report, run_with_file, scene, seed, source};
use labtwin_lab::editing::quoted;
use labtwin_profibus::dp::Application;
use labtwin_profibus::gsd::{Gsd, Settings, read_gsd, write_gsd};
use labtwin_profibus::pa::PaDevice;

labtwin_fuzz::target!(seeds, try_input);

const SENSOR: &str = "[DeviceInfo]\nProductName=Čidlo\n[DeviceComissioning]\nNodeID=0x05
[1000]\nDataType=7\nAccessType=const\nDefaultValue=0x191\n[1008]\nDataType=9\nAccessType=ro\nDefaultValue=abc
[1017]\nDataType=6\nAccessType=rw\nDefaultValue=5\n[1800]\nParameterName=TPDO\nObjectType=9\nSubNumber=3
[1800sub1]\nDataType=7\nAccessType=rw\nDefaultValue=384+$NODEID\n[1800sub2]\nDataType=5\nAccessType=rw\nDefaultValue=255
[1A00]\nCompactSubObj=1\nDataType=0x0007\nAccessType=rw\n[1A00Value]\n1=0x20000010
[2000]\nDataType=3 ; signed\nAccessType=ro\nDefaultValue=0xFFFE\nLowLimit=-5\nHighLimit=010\nPDOMapping=1
[2001]\nDataType=8\nAccessType=wo\nParameterValue=1.5\n";

const RACK: &str = r#"#Profibus_DP
Vendor_Name = "Acme; and sons"
Model_Name = "Rack"
Ident_Number = 0x4224
19.2_supp = 1
MaxTsdr_19.2 = 55
Modular_Station = 1
Max_Module = 4
Max_Input_Len = 9
FixPresetModules = 1
Ext_User_Prm_Data_Const(0) = 0x80, \
    0xFF
Ext_User_Prm_Data_Ref(1) = 1
Unit_Diag_Bit(9) = "Too hot"
Unit_Diag_Area = 2-3
Value(2) = "Fuse"
Unit_Diag_Area_End
PrmText = 1
Text(0) = "Off"
EndPrmText
ExtUserPrmData = 1 "Filter"
BitArea(2-3) 1 0-2
Prm_Text_Ref = 1
EndExtUserPrmData
ExtUserPrmData = 2 "Limit"
Signed16 -2 -300,-2,300
EndExtUserPrmData
Module = "Head" 0x00
1
Preset = 1
EndModule
Module = "2 AI" 0x51
2
Ext_Module_Prm_Data_Len = 4
Ext_User_Prm_Data_Ref(1) = 2
EndModule
Module = "Valve" 0xC2,0x84,0x86,0x08,0x05
3
EndModule
SlotDefinition
Slot(4) = "Last" 2 1-2
EndSlotDefinition
"#;

fn seeds() -> Vec<Vec<u8>> {
    let lab = scene(
        r#"(version: 1, buses: {"can": Can(), "pa": ProfibusPa()}, devices: {"drive": Icla(), "level": PaDevice()})"#,
    )
    .start();
    let drive = lab.nodes().find_map(|node| node.model::<CanopenNode>()).unwrap();
    let level = lab.nodes().find_map(|node| node.model::<PaDevice>()).unwrap();
    vec![
        seed(0, SENSOR),
        seed(0, write_eds(drive.description(), "drive.eds")),
        seed(1, RACK),
        seed(1, write_gsd(level.application().gsd())),
        seed(1, write_gsd(&Gsd::compact("I/O", 0x4C54, &[0x11, 0x21]))),
    ]
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, ref rest @ ..] => eds(rest),
        [1, ref rest @ ..] => gsd(rest),
        _ => None,
    };
}

fn eds(bytes: &[u8]) -> Option<()> {
    let description = accepted(read_eds(&source(bytes)))?;
    let written = write_eds(&description, "a.eds");
    let (again, _) = read_eds(&source(written.as_bytes())).unwrap_or_else(|why| panic!("{why}"));
    assert_eq!(again.object_count(), description.object_count());
    assert_eq!(write_eds(&again, "a.eds"), written);
    let devices = r#""node": CanopenNode(eds: "file", node_id: 2), "tool": CanTool()"#;
    run_with_file(
        bytes,
        400,
        &format!(r#"buses: {{"can": Can()}}, devices: {{{devices}}}, set: {{"tool.send": "000#0100"}}"#),
    )
}

fn gsd(bytes: &[u8]) -> Option<()> {
    let gsd = accepted(read_gsd(&source(bytes)))?;
    let written = write_gsd(&gsd);
    let (again, _) = read_gsd(&source(written.as_bytes())).unwrap_or_else(|why| panic!("{why}"));
    assert_eq!((again.ident, again.modules.len()), (gsd.ident, gsd.modules.len()));
    gsd.diagnosis.describe(bytes);
    let names: Vec<String> =
        (0..gsd.modules.len()).rev().take(2).map(|place| gsd.module_name(place)).collect();
    if let Err(refusal) = gsd.configure(&names, &Settings::new()) {
        report(*refusal.problem);
    }
    let names = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let devices = format!(r#""io": DpSlave(gsd: "file", modules: [{names}]), "master": DpMaster()"#);
    run_with_file(
        bytes,
        400,
        &format!(r#"buses: {{"dp": Profibus(highest_address: 2)}}, devices: {{{devices}}}"#),
    )
}
