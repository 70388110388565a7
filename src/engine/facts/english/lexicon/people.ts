// These lists are frozen: a change to a word or to the order changes users' data.
import { ALL_MIDDLES, composeWord, type Syllables, wordList } from './syllables';

const FEMALE_NAMES = wordList(`
  Alice Priya Mei Fatima Sofia Ingrid Amara Yumi Olga Leila Chloe Ananya Nadia Lucia Freya Zainab Hana Elena Ngozi Siobhan
  Emma Deepa Xiuying Aisha Camila Astrid Abena Keiko Irina Yasmin Claire Kavya Miriam Paloma Sigrid Zeynep Jiyoung Giulia Thandiwe Niamh
  Olivia Lakshmi Meiling Salma Valentina Greta Adaeze Sakura Katya Shirin Amelie Meera Tamar Ines Annika Elif Soyeon Chiara Wanjiru Aoife
  Hannah Sunita Lihua Samira Isabel Birgit Folake Naoko Svetlana Parisa Juliette Divya Shoshana Beatriz Helga Aylin Eunji Francesca Zanele Maeve
  Sarah Swati Xiaomei Mariam Gabriela Karin Chiamaka Haruka Tatiana Soraya Margot Radha Yael Rocio Linnea Defne Linh Alessia Makena Bronwen
  Emily Anjali Huifang Khadija Ximena Heidi Akosua Emiko Ludmila Roxana Celine Indira Rivka Catalina Solveig Gulsen Huong Paola Nomvula Rhiannon
  Laura Shreya Yanting Farida Daniela Ursula Yetunde Michiko Milena Mahsa Elodie Padma Naomi Mariana Liesel Dilara Siti Eleni Eshe Orla
  Rachel Neha Shufen Rania Adriana Katrin Aminata Ayumi Zofia Azadeh Monique Rekha Esther Renata Saskia Anahit Dewi Ioanna Halima Eilidh
  Megan Aditi Leilani Dalia Marisol Anneke Ifeoma Yoko Agnieszka Noura Sylvie Geeta Judith Leticia Marit Ketevan Malia Despina Zuri Gwen
  Helen Ishani Moana Amina Luciana Kirsten Nneka Akiko Oksana Zahra Colette Sneha Deborah Teresa Ilona Bianca Vesna Natalia Eleanor Fiona
`);

const MALE_NAMES = wordList(`
  Daniel Kenji Omar Mateo Arjun Lars Kwame Weiming Ivan Declan Thomas Hiroshi Yusuf Diego Rohan Henrik Chidi Minjun Pavel Luca
  James Takumi Ahmed Carlos Vikram Anders Kofi Jian Dmitri Callum Pierre Satoshi Karim Javier Sanjay Bjorn Emeka Jihoon Marek Giovanni
  Oliver Haruto Tariq Rafael Rahul Sven Tunde Zhiwei Sergei Liam Antoine Daisuke Khalid Pablo Amit Klaus Sipho Donghyun Tomasz Enzo
  Samuel Kazuki Ibrahim Andres Deepak Stefan Thabo Jianguo Nikolai Eoin Julien Ryota Samir Miguel Suresh Matthias Juma Minh Bogdan Paolo
  George Yoshio Mustafa Joaquin Ravi Magnus Obinna Xiaoming Boris Niall Etienne Takeshi Zubair Fernando Pranav Jurgen Kwesi Tuan Milos Lorenzo
  Edward Ichiro Bilal Alejandro Nikhil Leif Babatunde Haoran Andrei Cormac Laurent Noboru Idris Tiago Ganesh Wolfgang Mamadou Budi Zoltan Stavros
  David Kenta Faisal Ricardo Kunal Torsten Ousmane Junjie Vaclav Rhys Mathieu Shinji Jamal Eduardo Manoj Pieter Chinedu Somchai Laszlo Nikos
  Simon Reza Nabil Gustavo Ashok Joost Kamau Mehmet Jakub Gareth Benoit Farhad Walid Emilio Imran Mikko Baraka Emre Dragan Yannis
  Adam Dariush Rashid Felipe Rajesh Eero Tesfaye Burak Goran Alistair Hugo Babak Ziad Ignacio Vivek Gunnar Dawit Kemal Radu Avi
  Nathan Arash Mahmoud Santiago Harish Felix Sekou Timur Aram Duncan Isaac Keanu Anwar Rodrigo Norbu Oskar Jabari Ruslan Levan Eitan
`);

/** Real given names. Readers take those at even places as female, and those at odd places as male. */
export const GIVEN_NAMES: readonly string[] = FEMALE_NAMES.flatMap((name, place) => [name, MALE_NAMES[place]]);

/** No head here or among those of invented names begins another, so a surname is never an invented name. */
export const SURNAME_SYLLABLES: Syllables = {
  heads: wordList(`
    Talv Brond Kendr Olv Drev Malth Fesk Yarv Grolv Sulv Halv Ilm Pirv Colv Nesk Jorv Truv Elsk Lurv Zand
    Balv Velm Randr Ondr Kolv Delth Morv Fald Ansk Gisk Selv Hestr Ulv Prav Cend Nolv Jandr Tolm Endr Lindr
    Zorv Belv Vand Rusk Orv Kriv Dulm Mebr Ferv Arv Golv Strev Hulv Ildr Palth Crev Nuv Jelv Tirv Embr
    Lemb Zev Birv Vulm Relv Osk Kalv Dabr Mulv Flev Avr Griv Sorv Hirv Ulm Plov Cherv Nirv Jund Tharv
    Erv Ledr Zilv Blev Vodr Rilv Obr Kurv Dolv Mirv Frov Aldr Gedr Stov Hodr Irv Pendr Cliv Nadr Werv
  `),
  middles: ALL_MIDDLES,
  tails: wordList(`
    ani esk ury oden ica aker enko ows ari eau isen ado ett uni orin ash ello ung imer ova
    eth ubi ander izo ock essi arn ulo iak omi olt aki uld ieri oza arik eda usk iano oft
    ayo erly uza ich undi aud ewi inz atto eim
  `),
};

/** An invented surname, distinct for each index below 125,000. The first 5,000 are the shortest. */
export function surname(index: number): string {
  return composeWord(SURNAME_SYLLABLES, index);
}
