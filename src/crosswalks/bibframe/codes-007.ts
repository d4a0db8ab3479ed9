/** The codes of 007. From the Library of Congress's MARC 21 to BIBFRAME conversion specifications, v2.10. */
import type { Position } from "./positions.js";

const MAP: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "a=n"],
  // Specific material designation
  [
    "01",
    "work/genreForm/GenreForm",
    "genreForms",
    `d=gf2011026058; g=gf2014026061; j=gf2011026387; k=gf2011026113; q=gf2017027245;
       r=gf2011026530; s=gf2011026295; y=gf2018026045`,
  ],
  ["01", "instance/carrier/Carrier", "carriers", "d=nc; g=nb; j=nb; k=nb; q=nr; r=nb; s=nb; y=nb"],
  [
    "01",
    "work/content/Content",
    "contentTypes",
    "d=cri; g=cri; j=cri; k=cri; q=crf; r=cri; s=cri; y=cri",
  ],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "a=one; c=mul"],
  // Physical medium
  [
    "04",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    `a=pap; b=wod; c=sto; d=mtl; e=syn; f=ski; g=tex; i=pla; j=gls; l=vny; n=vel; p=plt;
       v=lea; w=par`,
  ],
  // Type of reproduction
  ["05", "instance/generation/Generation", "mgeneration", "f=facsimile; z=mixedgen"],
  // Production/reproduction details
  ["06", "instance/productionMethod/ProductionMethod", "mproduction", "a=blueline; b=photocopy"],
  // Positive/negative aspect
  ["07", "instance/polarity/Polarity", "mpolarity", "a=pos; b=neg; m=mix"],
];

const ELECTRONIC_RESOURCE: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "c=c"],
  // Specific material designation
  [
    "01",
    "instance/carrier/Carrier",
    "carriers",
    "a=ca; b=cb; c=ce; d=cd; e=ce; f=cf; h=ch; j=ce; k=ck; m=cd; o=cd; r=cr; z=cz",
  ],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "a=one; b=blw; c=mul; g=gry; m=mix"],
  // Dimensions
  [
    "04",
    "instance/dimensions",
    "text",
    `a=3 1/2 in.; e=12 in.; g=4 3/4 in.; i=1 1/8 x 2 3/8 in.; j=3 7/8 x 2 1/2 in.;
       o=5 1/4 in.; v=8 in.`,
  ],
  // Sound
  ["05", "instance/soundContent/SoundContent", "msoundcontent", "#=silent; a=sound"],
];

const GLOBE: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "d=n"],
  // Specific material designation
  ["01", "instance/carrier/Carrier", "carriers", "*=nr"],
  ["01", "work/content/Content", "contentTypes", "*=crf"],
  [
    "01",
    "work/genreForm/GenreForm",
    "genreForms",
    "a=gf2011026117; b=gf2011026300; c=gf2011026300; e=gf2011026300",
  ],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "a=one; c=mul"],
  // Physical medium
  [
    "04",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    `a=pap; b=wod; c=sto; d=mtl; e=syn; f=ski; g=tex; i=pla; l=vny; n=vel; p=plt; v=lea;
       w=par`,
  ],
  // Type of reproduction
  ["05", "instance/generation/Generation", "mgeneration", "f=facsimile"],
];

const PROJECTED_GRAPHIC: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "g=g"],
  // Specific material designation
  ["01", "work/content/Content", "contentTypes", "*=sti"],
  ["01", "instance/carrier/Carrier", "carriers", "c=gc; d=gd; f=gf; o=mo; s=gs; t=gt"],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "a=one; b=blw; c=mul; h=hnd; m=mix"],
  // Base of emulsion
  [
    "04",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    "d=gls; e=syn; j=saf; k=nsf; m=mix; o=pap",
  ],
  // Sound on medium or separate
  ["05", "instance/soundContent/SoundContent", "msoundcontent", "#=silent; a=sound; b=sound"],
  // Medium for sound
  [
    "06",
    "instance/soundCharacteristic/RecordingMedium",
    "mrecmedium",
    "a=opt; b=mag; c=mag; d=magopt; e=mag; f=mag; g=magopt; h=mag; i=opt",
  ],
  // Dimensions
  [
    "07",
    "instance/dimensions",
    "text",
    `a=Standard 8 mm.; b=Super 8 mm/single 8 mm.; c=9.5 mm.; d=16 mm.; e=28 mm.; f=35 mm.;
       g=70 mm.; j=2x2 in. or 5x5 cm.; k=2 1/4 x 2 1/4 in. or 6x6 cm.; s=4x5 in. or 10x13 cm.;
       t=5x7 in. or 13x18 cm.; v=8x10 in. or 21x26 cm.; w=9x9 in. or 23x23 cm.;
       x=10x10 in. or 26x26 cm.; y=7x7 in. or 18x18 cm.`,
  ],
  // Secondary support material
  [
    "08",
    "instance/mount/Mount",
    "mmaterial",
    "c=crd; d=gls; e=syn; h=mtl; j=mtl+gls; k=syn+gls; m=mix",
  ],
];

const MICROFORM: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "h=h"],
  // Specific material designation
  [
    "01",
    "instance/carrier/Carrier",
    "carriers",
    "a=ha; b=hb; c=hc; d=hd; e=he; f=hf; g=hg; h=hh; j=hj",
  ],
  // Positive/negative aspect
  ["03", "instance/polarity/Polarity", "mpolarity", "a=pos; b=neg; m=mix"],
  // Dimensions
  [
    "04",
    "instance/dimensions",
    "text",
    `a=8 mm.; d=16 mm.; f=35 mm.; g=70 mm.; h=105 mm.; l=3x5 in. or 8x13 cm.;
       m=4x6 in. or 11x15 cm.; o=6x9 in. or 16x23 cm.; p=3 1/4 x 7 3/8 in. or 9x19 cm.`,
  ],
  // Reduction ratio range
  [
    "05",
    "instance/reductionRatio/ReductionRatio",
    "mreductionratio",
    "a=low; b=normal; c=high; d=veryhigh; e=ultrahigh",
  ],
  // Color
  ["09", "instance/colorContent/ColorContent", "mcolor", "b=blw; c=mul; m=mix"],
  // Emulsion on film
  ["10", "instance/emulsion/Emulsion", "mmaterial", "a=slh; b=dia; c=ves; m=mix"],
  // Generation
  [
    "11",
    "instance/generation/Generation",
    "mgeneration",
    "a=firstgen; b=printmaster; c=servcopy; m=mixedgen",
  ],
  // Base of film
  [
    "12",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    "a=saf; c=ace; d=saf; p=pol; r=saf; t=tri; i=nit; m=mix",
  ],
];

const NONPROJECTED_GRAPHIC: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "k=n"],
  ["00", "work/content/Content", "contentTypes", "k=sti"],
  // Specific material designation
  [
    "01",
    "instance/carrier/Carrier",
    "carriers",
    "a=nb; c=nb; d=nb; e=nr; f=nb; g=nb; h=nb; i=nb; j=nb; k=nb; l=nb; n=nb; o=nb; p=nb; v=nb",
  ],
  [
    "01",
    "work/genreForm/GenreForm",
    "genreForms",
    `c=gf2017027227; e=gf2017027246; g=gf2019026026; i=gf2017027251; j=gf2017027255;
       k=gf2014026152; n=gf2016026011; p=gf2014026151; v=gf2017027249`,
  ],
  [
    "01",
    "work/genreForm/GenreForm",
    "graphicMaterials",
    "d=tgm003277; f=tgm007730; h=tgm007718; l=tgm009250",
  ],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "a=one; b=blw; c=mul; h=hnd; m=mix"],
  // Primary support material
  [
    "04",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    `a=can; b=brb; c=crd; d=gls; e=syn; f=ski; g=tex; h=mtl; i=pla; l=vny; m=mix; n=vel;
       o=pap; p=plt; q=hdb; r=por; s=sto; t=wod; v=lea; w=par`,
  ],
  // Secondary support material
  [
    "05",
    "instance/mount/Mount",
    "mmaterial",
    `a=can; b=brb; c=crd; d=gls; e=syn; f=ski; g=tex; h=mtl; i=pla; l=vny; m=mix; n=vel;
       o=pap; p=plt; q=hdb; r=por; s=sto; t=wod; v=lea; w=par`,
  ],
];

const MOTION_PICTURE: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "m=g"],
  ["00", "work/content/Content", "contentTypes", "m=tdi"],
  // Specific material designation
  ["01", "instance/carrier/Carrier", "carriers", "c=mc; f=mf; o=mo; r=mr"],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "b=blw; c=mul; h=hnd; m=mix"],
  // Motion picture presentation format
  [
    "04",
    "instance/projectionCharacteristic/PresentationFormat",
    "mpresformat",
    "a=sound; c=3d; f=silent",
  ],
  ["04", "work/aspectRatio/AspectRatio", "maspect", "b=nonana+wide; d=ana+wide; e=wide"],
  // Sound on medium or separate
  ["05", "instance/soundContent/SoundContent", "msoundcontent", "#=silent; a=sound; b=sound"],
  // Medium for sound
  [
    "06",
    "instance/soundCharacteristic/RecordingMedium",
    "mrecmedium",
    "a=opt; b=mag; c=mag; d=magopt; e=mag; f=mag; g=magopt; h=mag; i=opt",
  ],
  // Dimensions
  [
    "07",
    "instance/dimensions",
    "text",
    `a=Standard 8 mm.; b=Super 8 mm/single 8 mm.; c=9.5 mm.; d=16 mm.; e=28 mm.; f=35 mm.;
       g=70 mm.`,
  ],
  // Configuration of playback channels
  [
    "08",
    "instance/soundCharacteristic/PlaybackChannels",
    "mplayback",
    "k=mix; m=mon; q=mul; s=ste",
  ],
  // Production elements
  ["09", "work/genreForm/GenreForm", "genreForms", "c=gf2011026435; d=gf2011026551"],
  // Positive/negative aspect
  ["10", "instance/polarity/Polarity", "mpolarity", "a=pos; b=neg"],
  // Generation
  [
    "11",
    "instance/generation/Generation",
    "mgeneration",
    "d=dupe; e=master; o=original; r=viewcopy",
  ],
  // Base of film
  [
    "12",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    "a=saf; c=ace; d=saf; p=pol; r=saf; t=tri; i=nit; m=mix",
  ],
];

const SOUND_RECORDING: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "s=s"],
  // Specific material designation
  [
    "01",
    "instance/carrier/Carrier",
    "carriers",
    "d=sd; e=se; g=sg; i=si; q=sq; r=cr; s=ss; t=st; w=sw",
  ],
  // Speed
  [
    "03",
    "instance/soundCharacteristic/PlayingSpeed",
    "mplayspeed",
    "a=a; b=b; c=c; d=d; e=e; f=f; h=h; i=i; k=k; l=l; m=m; o=o; p=p; r=r",
  ],
  // Configuration of playback channels
  ["04", "instance/soundCharacteristic/PlaybackChannels", "mplayback", "m=mon; q=mul; s=ste"],
  // Groove width/groove pitch
  ["05", "instance/soundCharacteristic/GrooveCharacteristic", "mgroove", "m=micro; s=coarse"],
  // Dimensions
  [
    "06",
    "instance/dimensions",
    "text",
    `a=3 in.; b=5 in.; c=7 in.; d=10 in.; e=12 in.; f=16 in.; g=4 3/4 in.;
       j=3 7/8 x 2 1/2 in.; o=5 1/4 in. x 3 7/8 in; s=2 3/4 x 4 in.`,
  ],
  // Tape width
  [
    "07",
    "instance/dimensions",
    "text",
    "l=1/8 in. tape width; m=1/4 in. tape width; o=1/2 in. tape width; p=1 in. tape width",
  ],
  // Tape configuration
  [
    "08",
    "instance/soundCharacteristic/TapeConfig",
    "mtapeconfig",
    "a=full; b=half; c=quarter; d=8; e=12; f=16",
  ],
  // Kind of disc, cylinder or tape
  [
    "09",
    "instance/generation/Generation",
    "mgeneration",
    "a=master; b=tapedupe; d=discmaster; r=mother; s=stamper; t=testpress",
  ],
  // Kind of material
  [
    "10",
    "instance/baseMaterial/BaseMaterial",
    "mmaterial",
    `a=lac; b=nit; c=ace+fer; g=gls+lac; i=alu+lac; r=pap; l=mtl; m=pla+mtl; p=pla; s=she;
       w=wax`,
  ],
  // Kind of cutting
  ["11", "instance/soundCharacteristic/GrooveCharacteristic", "mgroove", "h=vertical; l=lateral"],
  // Special playback characteristics
  [
    "12",
    "instance/soundCharacteristic/PlaybackCharacteristic",
    "mspecplayback",
    "a=nab; b=ccir; c=dolbyb; d=dbx; f=dolbya; g=dolbyc; h=cx",
  ],
  ["12", "instance/soundCharacteristic/RecordingMethod", "mrectype", "e=digital"],
  // Capture and storage technique
  [
    "13",
    "instance/soundCharacteristic/CaptureStorage",
    "mcapturestorage",
    "a=acds; b=dsna; d=dist; e=aes; u=unk",
  ],
];

const VIDEORECORDING: readonly Position[] = [
  // Category of material
  ["00", "instance/media/Media", "mediaTypes", "v=v"],
  ["00", "work/content/Content", "contentTypes", "v=tdi"],
  // Specific material designation
  ["01", "instance/carrier/Carrier", "carriers", "c=vc; d=vd; f=vf; r=vr"],
  // Color
  ["03", "instance/colorContent/ColorContent", "mcolor", "a=one; b=blw; c=mul; m=mix"],
  // Videorecording format
  [
    "04",
    "instance/videoCharacteristic/VideoFormat",
    "mvidformat",
    `a=betamax; b=vhs; c=umatic; d=eiaj; e=typec; f=quad; g=laser; h=ced; i=betacam;
       j=betasp; k=svhs; m=mii; o=d2; p=8mm; q=hi8mm`,
  ],
  ["04", "instance/digitalCharacteristic/EncodingFormat", "mencformat", "s=bluray; v=dvdv"],
  // Sound on medium or separate
  ["05", "instance/soundContent/SoundContent", "msoundcontent", "#=silent; a=sound; b=sound"],
  // Medium for sound
  [
    "06",
    "instance/soundCharacteristic/RecordingMedium",
    "mrecmedium",
    "a=opt; b=mag; c=mag; d=magopt; e=mag; f=mag; g=magopt; h=mag; i=opt",
  ],
  // Dimensions
  [
    "07",
    "instance/dimensions",
    "text",
    "a=8 mm.; m=1/4 in.; o=1/2 in.; p=1 in.; q=2 in.; r=3/4 in.",
  ],
  // Configuration of playback channels
  [
    "08",
    "instance/soundCharacteristic/PlaybackChannels",
    "mplayback",
    "k=mix; m=mon; q=mul; s=ste",
  ],
];

/** By category of material, 007/00. */
export const POSITIONS_007 = {
  a: MAP,
  c: ELECTRONIC_RESOURCE,
  d: GLOBE,
  g: PROJECTED_GRAPHIC,
  h: MICROFORM,
  k: NONPROJECTED_GRAPHIC,
  m: MOTION_PICTURE,
  s: SOUND_RECORDING,
  v: VIDEORECORDING,
};
