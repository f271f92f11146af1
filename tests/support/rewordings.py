"""Invented texts: the same in other words and languages, and some that only share a topic."""

ORIGINAL = (
    "The lighthouse on Skerry Point was built in 1843 after three ships sank in a single winter. "
    "Its keepers had to carry whale oil up two hundred steps every evening before sunset. "
    "During long storms no boat could land, so the families lived on salted fish and seabird eggs. "
    "The lamp was finally automated in 1971, and the last keeper moved to the mainland with his "
    "goats. Today the tower houses a small museum that opens only in summer."
)
REWORDED = (
    "Following the loss of several vessels during one cold season, a lighthouse went up in 1843. "
    "Each night, ahead of dusk, those who tended it hauled whale blubber up a stairway of 200 "
    "treads. When prolonged gales kept all craft away, the households survived on eggs of gulls "
    "and dried fish. The light began to run by itself in 1971, when its final guardian left for "
    "the mainland, taking his animals. A little museum, closed except for the warm months, now "
    "occupies the building."
)
GERMAN = (
    "Der Leuchtturm von Skerry Point wurde 1843 gebaut, nachdem in einem einzigen Winter drei "
    "Schiffe gesunken waren. Seine Wärter mussten jeden Abend vor Sonnenuntergang Walöl "
    "zweihundert Stufen hinauftragen. Bei langen Stürmen konnte kein Boot anlegen, deshalb lebten "
    "die Familien von Salzfisch und Vogeleiern. Die Lampe wurde schließlich 1971 automatisiert, "
    "und der letzte Wärter zog mit seinen Ziegen aufs Festland. Heute beherbergt der Turm ein "
    "kleines Museum, das nur im Sommer geöffnet ist."
)
CHINESE = (
    "在一个冬天里有三艘船沉没之后，这座灯塔于1843年建成。看守人每天傍晚都必须在日落之前把鲸油搬上"
    "两百级台阶。在漫长的暴风雨期间船只无法靠岸，所以这些家庭靠咸鱼和海鸟蛋生活。这盏灯最终在1971年"
    "实现了自动化，最后一位看守人带着他的山羊搬到了大陆。如今塔里有一座只在夏天开放的小博物馆。"
)
SAME_TOPIC = (
    "Lighthouses were once the only way to warn ships away from a dangerous coast at night. "
    "The keepers led a lonely life, and the weather often cut them off for weeks. "
    "They had to keep the lamp burning and write down every ship that passed. "
    "Nearly all of the lights now run by themselves, so the job has disappeared. "
    "Many of the old towers have become hotels or places for tourists to visit."
)

BEES = (
    "My grandmother keeps six hives at the bottom of her garden in the suburbs. She says that "
    "bees do better in towns than in the country, because gardens flower all year. Last spring she "
    "let me wear the veil and lift out a frame that was heavy with honey. I was stung twice on the "
    "wrist, and I have wanted hives of my own ever since."
)
CHESS = (
    "Our school started a chess club in the library when the football pitch was being repaired. "
    "At first only four people came, and two of them did not know how the knight moves. By "
    "February we had to borrow tables from the canteen for our weekly tournament. The headmaster "
    "has promised real wooden boards if we beat the grammar school in June."
)


def within(own, passage):
    """An essay with a passage after its opening."""
    return f"{own}\n\n{passage}"
