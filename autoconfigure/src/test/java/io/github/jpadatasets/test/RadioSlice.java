package io.github.jpadatasets.test;

import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

import io.github.jpadatasets.testsupport.radio.Radio;

import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.test.context.ContextConfiguration;

@Retention(RetentionPolicy.RUNTIME)
@Inherited
@DataJpaTest(properties = { Radio.CONFIGURATION, "songs=radio/songs.json" }, showSql = false)
@ContextConfiguration(classes = Radio.class)
@interface RadioSlice {

}
