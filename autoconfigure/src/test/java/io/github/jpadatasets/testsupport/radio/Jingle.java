package io.github.jpadatasets.testsupport.radio;

import jakarta.persistence.Entity;

@Entity
public class Jingle extends Song {

}
