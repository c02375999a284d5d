//! Registers by their names: `servo[0].Pg.APos`, or by memory, type and offset, `data.f64[16]`.

use labtwin_core::{TagInfo, TagKey, parse_integer};
use labtwin_text::{Text, did_you_mean, text};

use crate::layout::{self, AREAS, Area, Member, Number, channel, dio, header, osc, servo};

const IS_REGISTER: u64 = 1 << 40;
const DIO_WORDS: u32 = 16;

/// A number in a shared memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Register {
    pub(crate) address: u32,
    /// How its bytes are read.
    pub number: Number,
}

/// The structures that lie in a row: their prefix, first address, size, count and members.
const ROWS: [(&str, u32, u32, u32, &[Member]); 5] = [
    ("header", layout::SYSTEM.start, header::SIZE, 1, header::MEMBERS),
    ("osc", layout::OSCILLOSCOPE, osc::SIZE, 1, osc::MEMBERS),
    ("osc.Channel", layout::CHANNELS, channel::SIZE, layout::MAX_CHANNELS, channel::MEMBERS),
    ("servo", layout::SERVOS.start, servo::SIZE, layout::MAX_SERVOS, servo::MEMBERS),
    ("dio", layout::DIOS.start, dio::SIZE, layout::MAX_DIOS, dio::MEMBERS),
];

/// `name[3]` as its name and number.
fn indexed(word: &str) -> Option<(&str, Option<u32>)> {
    let Some(inner) = word.strip_suffix(']') else { return Some((word, None)) };
    let (name, index) = inner.rsplit_once('[')?;
    Some((name, Some(u32::try_from(parse_integer(index.trim())?).ok()?)))
}

impl Register {
    /// The register at an offset of a memory, if it lies within.
    pub fn at(area: Area, offset: u32, number: Number) -> Option<Self> {
        (offset.checked_add(number.size())? <= area.size)
            .then(|| Self { address: area.start + offset, number })
    }

    /// The register that a tag of the Virtual PLC stands for, if it stands for one.
    pub fn of_key(key: TagKey) -> Option<Self> {
        (key.0 & IS_REGISTER != 0)
            .then(|| Self { address: key.0 as u32, number: Number::ALL[(key.0 >> 32) as usize & 7] })
    }

    /// Its memory, and its offset there.
    pub fn place(self) -> (Area, u32) {
        let area = AREAS.into_iter().rfind(|area| area.start <= self.address).unwrap_or(AREAS[0]);
        (area, self.address - area.start)
    }

    /// Its tag, by the member's name where it has one.
    pub fn name(self) -> String {
        let named = ROWS.iter().find_map(|(prefix, start, size, count, members)| {
            let inside = self.address.checked_sub(*start).filter(|inside| inside / size < *count)?;
            let member = members
                .iter()
                .find(|member| (member.offset, member.number) == (inside % size, self.number))?;
            Some(member_name(prefix, (*count > 1).then_some(inside / size), member))
        });
        let (area, offset) = self.place();
        named.unwrap_or_else(|| format!("{}.{}[{offset}]", area.word, self.number.word()))
    }

    fn info(self, name: String, unit: &'static str) -> TagInfo {
        let (area, offset) = self.place();
        TagInfo {
            name,
            key: TagKey(IS_REGISTER | (self.number as u64) << 32 | u64::from(self.address)),
            kind: self.number.value_type(),
            unit,
            writable: true,
            about: text!("tg-tag-register", memory = area.name, offset = offset.to_string()),
        }
    }
}

fn member_name(prefix: &str, index: Option<u32>, member: &Member) -> String {
    format!("{prefix}{}.{}", index.map_or_else(String::new, |index| format!("[{index}]")), member.name)
}

/// The named registers of the system, of the PLC's own pins and of these servos.
pub(crate) fn listed(servos: impl Iterator<Item = u32>) -> Vec<TagInfo> {
    let [header, osc, _, servo, dio] = ROWS;
    let structures = servos.map(|index| (servo, index)).chain([(dio, 0), (osc, 0), (header, 0)]);
    let members = structures.flat_map(|((prefix, start, size, count, members), index)| {
        members.iter().map(move |member| {
            let register = Register { address: start + index * size + member.offset, number: member.number };
            register.info(member_name(prefix, (count > 1).then_some(index), member), member.unit)
        })
    });
    members.collect()
}

pub(crate) fn find(name: &str) -> Result<Option<TagInfo>, Text> {
    let same = str::eq_ignore_ascii_case;
    for (head, tail) in name.match_indices('.').take(2).map(|(dot, _)| (&name[..dot], &name[dot + 1..])) {
        let Some(((head, index), (word, offset))) = indexed(head).zip(indexed(tail)) else { continue };
        let area = AREAS.iter().find(|area| same(area.word, head) || same(area.name, head));
        let number = Number::ALL.into_iter().find(|number| same(number.word(), word));
        if let (Some(area), Some(number), Some(offset), None) = (area, number, offset, index) {
            let outside = || text!("tg-register-outside", memory = area.name, size = area.size.to_string());
            let register = Register::at(*area, offset, number).ok_or_else(outside)?;
            return Ok(Some(register.info(format!("{}.{}[{offset}]", area.word, number.word()), "")));
        }
        let fits =
            |row: &&(&str, u32, u32, u32, &[Member])| same(row.0, head) && (row.3 > 1) == index.is_some();
        let Some((prefix, start, size, count, members)) = ROWS.iter().find(fits) else {
            area.map_or(Ok(()), |area| Err(text!("tg-register-form", word = area.word)))?;
            continue;
        };
        let is_meant = |member: &&Member| {
            indexed(member.name)
                .is_some_and(|(own, first)| same(own, word) && first.is_some() == offset.is_some())
        };
        let Some(member) = members.iter().find(is_meant) else {
            did_you_mean(tail, members.iter().map(|member| member.name)).map_or(Ok(()), Err)?;
            continue;
        };
        for (given, count) in [(index, *count), (offset, DIO_WORDS)] {
            given
                .filter(|given| *given >= count)
                .map_or(Ok(()), |_| Err(text!("tg-register-index", last = count - 1)))?;
        }
        let address = start + index.unwrap_or(0) * size + member.offset + 4 * offset.unwrap_or(0);
        let name = member_name(prefix, index, member);
        let name =
            offset.map_or(name.clone(), |offset| format!("{}[{offset}]", name.trim_end_matches("[0]")));
        return Ok(Some(Register { address, number: member.number }.info(name, member.unit)));
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn place(name: &str) -> (&'static str, u32) {
        let (area, offset) = Register::of_key(find(name).unwrap().unwrap().key).unwrap().place();
        (area.name, offset)
    }

    #[test]
    fn registers_lie_where_the_reference_puts_them() {
        assert_eq!(place("SERVO[1].pg.rdy"), ("TGM_Servo", 2048 + 1436));
        assert_eq!(place("dio[2].AO[3]"), ("TGM_Dio", 1024 + 220));
        assert_eq!(place("osc.Level_Trigger"), ("TGM_System", 4768));
        assert_eq!(place("osc.Channel[2].Offset_Value"), ("TGM_System", 4776 + 32 + 8));
        assert_eq!(place("osc.Sample_Time"), ("TGM_System", 5296));
        assert_eq!(place("TGM_Data.f64[0x10]"), ("TGM_Data", 16));
    }

    #[test]
    fn a_register_outside_its_memory_is_refused() {
        for name in ["data.i32[524285]", "servo[64].Mode", "dio[0].In[16]", "data.int[0]", "servo[0].Positon"]
        {
            assert!(find(name).is_err(), "{name}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_registers_name_finds_it(area in 0..11usize, offset in 0..1400u32, number in 0..8usize) {
            if let Some(register) = Register::at(AREAS[area], 4 * offset, Number::ALL[number]) {
                prop_assert_eq!(Register::of_key(find(&register.name()).unwrap().unwrap().key), Some(register));
            }
        }

        #[test]
        fn any_name_is_found_within_a_memory_or_not_at_all(name in r"(servo|dio|osc|data|ř)(\[-?[0-9]{0,11}\])?\.(In|i64|Mode|Channel)?(\[[0-9]{0,11}\])?(\.Offset)?") {
            if let Ok(Some(info)) = find(&name) {
                let register = Register::of_key(info.key).unwrap();
                prop_assert!(register.place().1 + register.number.size() <= register.place().0.size);
            }
        }
    }
}
