package dev.weir.function.anonymizer;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.streamql.diagnostic.Spelling;
import java.util.List;

/** What {@code pii:fake} can make. A name is part of each fake's seed, so it must never change. */
enum FakeKind {
    ADDRESS_BUILDINGNUMBER,
    ADDRESS_CITY,
    ADDRESS_COUNTRY,
    ADDRESS_COUNTRYCODE,
    ADDRESS_FULLADDRESS,
    ADDRESS_LATITUDE,
    ADDRESS_LONGITUDE,
    ADDRESS_STATE,
    ADDRESS_STATEABBR,
    ADDRESS_STREETADDRESS,
    ADDRESS_STREETADDRESSNUMBER,
    ADDRESS_STREETNAME,
    ADDRESS_TIMEZONE,
    ADDRESS_ZIPCODE,
    ADDRESS_ZIPCODEBYSTATE,
    NAME_FULLNAME,
    NAME_FIRSTNAME,
    NAME_LASTNAME,
    NAME_TITLE,
    NAME_USERNAME,
    ID_SSN,
    CREDITCARD_CREDITCARDTYPE,
    CREDITCARD_CREDITCARDNUMBER,
    CREDITCARD_CREDITCARDEXPIRY,
    COMPANY_DEPARTMENT,
    COMPANY_PRODUCTNAME,
    COMPANY_PRICE,
    COMPANY_PROMOTIONCODE,
    COMPANY_NAME,
    COMPANY_INDUSTRY,
    COMPANY_URL,
    COMPANY_BIC,
    COMPANY_IBAN,
    DEMOGRAPHIC_RACE,
    DEMOGRAPHIC_SEX,
    DEMOGRAPHIC_MARITALSTATUS,
    DEMOGRAPHIC_DEMONYM,
    EDUCATOR_CAMPUS,
    EDUCATOR_COURSE,
    EDUCATOR_SECONDARYSCHOOLS,
    EDUCATOR_UNIVERSITY,
    INTERNET_DOMAINNAME,
    INTERNET_DOMAINSUFFIX,
    INTERNET_DOMAINWORD,
    INTERNET_EMAILADDRESS,
    INTERNET_IPV4ADDRESS,
    INTERNET_IPV4CIDR,
    INTERNET_IPV6ADDRESS,
    INTERNET_IPV6CIDR,
    INTERNET_MACADDRESS,
    INTERNET_PASSWORD,
    INTERNET_SLUG,
    INTERNET_URL,
    INTERNET_UUID,
    JOB_FIELD,
    JOB_POSITION,
    JOB_SENIORITY,
    JOB_TITLE,
    MEDICAL_DISEASENAME,
    MEDICAL_HOSPITALNAME,
    MEDICAL_MEDICINENAME,
    MEDICAL_SYMPTOMS,
    PHONENUMBER_CELLPHONE,
    PHONENUMBER_PHONENUMBER,
    TEXT_CHARACTER,
    TEXT_FIXEDSTRING,
    TEXT_PARAGRAPH,
    TEXT_SENTENCE,
    TEXT_WORD;

    static FakeKind named(String name) {
        List<FakeKind> kinds = List.of(values());
        return kinds.stream()
                .filter(kind -> kind.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new EventException(Values.describe(name) + " is no kind of fake; "
                        + Spelling.advice(
                                name.substring(0, Math.min(name.length(), 60)),
                                kinds.stream().map(FakeKind::name).toList())));
    }
}
