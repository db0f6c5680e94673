package dev.weir.function.anonymizer;

import java.time.LocalDate;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import net.datafaker.Faker;

/** Makes a fake from a seed. Datafaker and its word lists are loaded when this class is first used. */
final class Fakes {
    /** The word lists are large and read only once, so all workers share them. */
    static final Fakes SHARED = new Fakes();

    private final Dice dice = new Dice();
    private final Faker faker = new Faker(Locale.US, dice);

    /** {@link Random} itself keeps 48 bits of a seed, too few to tell millions of identifiers apart. */
    private static final class Dice extends Random {
        private SplittableRandom source = new SplittableRandom(0);

        @Override
        protected int next(int bits) {
            return source.nextInt() >>> (Integer.SIZE - bits);
        }
    }

    synchronized String make(FakeKind kind, long seed) {
        dice.source = new SplittableRandom(seed);
        return switch (kind) {
            case ADDRESS_BUILDINGNUMBER -> faker.address().buildingNumber();
            case ADDRESS_CITY -> faker.address().city();
            case ADDRESS_COUNTRY -> faker.address().country();
            case ADDRESS_COUNTRYCODE -> faker.country().countryCode2().toUpperCase(Locale.ROOT);
            case ADDRESS_FULLADDRESS -> faker.address().fullAddress();
            case ADDRESS_LATITUDE -> faker.address().latitude();
            case ADDRESS_LONGITUDE -> faker.address().longitude();
            case ADDRESS_STATE -> faker.address().state();
            case ADDRESS_STATEABBR -> faker.address().stateAbbr();
            case ADDRESS_STREETADDRESS -> faker.address().streetAddress();
            case ADDRESS_STREETADDRESSNUMBER -> faker.address().streetAddressNumber();
            case ADDRESS_STREETNAME -> faker.address().streetName();
            case ADDRESS_TIMEZONE -> faker.address().timeZone();
            case ADDRESS_ZIPCODE -> faker.address().zipCode();
            case ADDRESS_ZIPCODEBYSTATE ->
                faker.address().zipCodeByState(faker.address().stateAbbr());
            case NAME_FULLNAME -> faker.name().fullName();
            case NAME_FIRSTNAME -> faker.name().firstName();
            case NAME_LASTNAME -> faker.name().lastName();
            case NAME_TITLE -> faker.name().title();
            case NAME_USERNAME -> faker.credentials().username();
            case ID_SSN -> faker.idNumber().ssnValid();
            case CREDITCARD_CREDITCARDTYPE -> faker.business().creditCardType();
            case CREDITCARD_CREDITCARDNUMBER -> faker.finance().creditCard();
            // The library counts an expiry from the wall clock.
            case CREDITCARD_CREDITCARDEXPIRY ->
                LocalDate.of(2030, 1, 1).plusMonths(dice.nextInt(120)).toString();
            case COMPANY_DEPARTMENT -> faker.commerce().department();
            case COMPANY_PRODUCTNAME -> faker.commerce().productName();
            case COMPANY_PRICE -> faker.commerce().price();
            case COMPANY_PROMOTIONCODE -> faker.commerce().promotionCode();
            case COMPANY_NAME -> faker.company().name();
            case COMPANY_INDUSTRY -> faker.company().industry();
            case COMPANY_URL -> faker.company().url();
            case COMPANY_BIC -> faker.finance().bic();
            case COMPANY_IBAN -> faker.finance().iban();
            case DEMOGRAPHIC_RACE -> faker.demographic().race();
            case DEMOGRAPHIC_SEX -> faker.demographic().sex();
            case DEMOGRAPHIC_MARITALSTATUS -> faker.demographic().maritalStatus();
            case DEMOGRAPHIC_DEMONYM -> faker.demographic().demonym();
            case EDUCATOR_CAMPUS -> faker.educator().campus();
            case EDUCATOR_COURSE -> faker.educator().course();
            case EDUCATOR_SECONDARYSCHOOLS -> faker.educator().secondarySchool();
            case EDUCATOR_UNIVERSITY -> faker.educator().university();
            case INTERNET_DOMAINNAME -> faker.internet().domainName();
            case INTERNET_DOMAINSUFFIX -> faker.internet().domainSuffix();
            case INTERNET_DOMAINWORD -> faker.internet().domainWord();
            case INTERNET_EMAILADDRESS -> faker.internet().safeEmailAddress();
            case INTERNET_IPV4ADDRESS -> faker.internet().ipV4Address();
            case INTERNET_IPV4CIDR -> faker.internet().ipV4Cidr();
            case INTERNET_IPV6ADDRESS -> faker.internet().ipV6Address();
            case INTERNET_IPV6CIDR -> faker.internet().ipV6Cidr();
            case INTERNET_MACADDRESS -> faker.internet().macAddress();
            case INTERNET_PASSWORD -> faker.credentials().password();
            case INTERNET_SLUG -> faker.internet().slug();
            case INTERNET_URL -> faker.internet().url();
            case INTERNET_UUID -> faker.internet().uuidv4();
            case JOB_FIELD -> faker.job().field();
            case JOB_POSITION -> faker.job().position();
            case JOB_SENIORITY -> faker.job().seniority();
            case JOB_TITLE -> faker.job().title();
            case MEDICAL_DISEASENAME -> faker.disease().anyDisease();
            case MEDICAL_HOSPITALNAME -> faker.careProvider().hospitalName();
            case MEDICAL_MEDICINENAME -> faker.medication().drugName();
            case MEDICAL_SYMPTOMS -> faker.observation().symptom();
            case PHONENUMBER_CELLPHONE -> faker.phoneNumber().cellPhone();
            case PHONENUMBER_PHONENUMBER -> faker.phoneNumber().phoneNumber();
            case TEXT_CHARACTER -> String.valueOf(faker.lorem().character());
            case TEXT_FIXEDSTRING -> faker.lorem().fixedString(20);
            case TEXT_PARAGRAPH -> faker.lorem().paragraph();
            case TEXT_SENTENCE -> faker.lorem().sentence();
            case TEXT_WORD -> faker.lorem().word();
        };
    }
}
