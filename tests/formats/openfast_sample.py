"""An OpenFAST model of our own, with only the keys that are read: a turbine on a plain spar."""

from tests.hydrodyn_peer import with_values

MOTIONS = "Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw"


def keyed(**values):
    return "".join(f"{value}  {key}  - a note\n" for key, value in values.items())


def table(count, names, *rows):
    head = f"{len(rows)} {count}\n" if count else ""
    return head + "".join(f"{line}\n" for line in (names, "(-) (-)", *rows)) + "------\n"


def matrix(key, diagonal):
    rows = [" ".join(str(x * (i == j)) for j in range(6)) for i, x in enumerate(diagonal)]
    return f"{rows[0]} {key}\n" + "\n".join(rows[1:]) + "\n"


MAIN = (
    keyed(TMax=40, DT=0.05, CompElast=1, CompAero=0, CompServo=0, CompSeaSt=1, CompHydro=1)
    + keyed(CompSub=0, CompMooring=3, Gravity=9.81, WtrDens=1025, WtrDpth=200, MSL2SWL=0)
    + keyed(EDFile='"ed.dat"', SeaStFile='"sea.dat"', HydroFile='"hd.dat"')
    + keyed(MooringFile='"md.dat"', DT_Out=0.25)
)
ELASTODYN = (
    keyed(FlapDOF1=False, TwFADOF1=False, GenDOF=False)
    + keyed(**{f"Ptfm{name}DOF": True for name in ("Sg", "Sw", "Hv", "R", "P", "Y")})
    + keyed(Azimuth=0, RotSpeed=0, NacYaw=0, **{f"Ptfm{name}": 0 for name in MOTIONS})
    + keyed(NumBl=3, TipRad=62, HubRad=2, **{f"PreCone({k})": 0 for k in (1, 2, 3)})
    + keyed(HubCM=0, UndSling=0, AzimB1Up=0, OverHang=-4, ShftTilt=0)
    + keyed(NacCMxn=2, NacCMyn=0, NacCMzn=2, Twr2Shft=2, TowerHt=90, TowerBsHt=10)
    + keyed(PtfmCMxt=0, PtfmCMyt=0, PtfmCMzt=-85, PtfmRefzt=0)
    + keyed(**{f"TipMass({k})": 0 for k in (1, 2, 3)}, HubMass=4e4, HubIner=0, GenIner=0)
    + keyed(NacMass=2e5, NacYIner=2e6, YawBrMass=0, PtfmMass=5.2e6)
    + keyed(PtfmRIner=2e9, PtfmPIner=2e9, PtfmYIner=1e8, BldNodes=40)
    + keyed(**{f"BldFile({k})": '"blade.dat"' for k in (1, 2, 3)}, TwrNodes=40, TwrFile="tower.dat")
)
SEA = (
    keyed(WtrDens="default", WaveMod="1P0", WaveStMod=0, WaveDT=0.25, WaveHs=2, WaveTp=10)
    + keyed(WavePkShp="DEFAULT", WvLowCOff=0, WvHiCOff=500, WaveDir=0, **{"WaveSeed(1)": 7})
    + keyed(WvKinFile='"waves"', CurrMod=0, CurrSSV0=0, CurrSSDir="DEFAULT", CurrNSRef=20)
    + keyed(CurrNSV0=0, CurrNSDir=0, CurrDIV=0, CurrDIDir=0)
)
HYDRODYN = (
    keyed(PotMod=0, ExctnMod=1, RdtnMod=1, NBody=1, PotFile='"hull"', WAMITULEN=1)
    + keyed(PtfmVol0=0, PtfmCOBxt=0, PtfmCOByt=0, DiffQTF=0)
    + "0 AddF0\n0\n0\n0\n0\n0\n"
    + matrix("AddCLin", [0, 0, 0, 0, 0, 1e8])
    + matrix("AddBLin", [1e5, 1e5, 1e5, 0, 0, 1e7])
    + matrix("AddBQuad", [0] * 6)
    + table("NAxCoef", "AxCoefID AxCd AxCa AxCp", "1 0 0 1")
    + table(
        "NJoints",
        "JointID Jointxi Jointyi Jointzi JointAxID JointOvrlp",
        "1 0 0 -100 1 0",
        "2 0 0 10 1 0",
    )
    + table("NPropSets", "PropSetID PropD PropThck", "1 10 0.05")
    + table("", "SimplCd SimplCa SimplCp SimplAxCa SimplAxCp", "0.7 1 1 0 1")
    + table(
        "NMembers",
        "MemberID MJointID1 MJointID2 MPropSetID1 MPropSetID2 MCoefMod PropPot",
        "1 1 2 1 1 1 FALSE",
    )
    + table("NFillGroups", "FillNumM FillMList FillFSLoc FillDens", "1 1 -73.5 DEFAULT")
    + table("NMGDepths", "MGDpth MGThck MGDens")
)
MOORDYN = """--- LINE TYPES ---
Name Diam MassDen EA BA/-zeta EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (-) (-) (-) (-) (-) (-)
chain 0.15 130 6e8 -1 0 1.2 1 0.1 0
--- POINTS ---
ID Attachment X Y Z
(#) (-) (m) (m) (m)
1 Fixed -700 0 -200
2 Vessel -5 0 -60
3 Fixed 350 606 -200
4 Vessel 2.5 4.33 -60
5 Fixed 350 -606 -200
6 Vessel 2.5 -4.33 -60
--- LINES ---
ID LineType AttachA AttachB UnstrLen NumSegs
(#) (name) (#) (#) (m) (-)
1 chain 1 2 725 10
2 chain 3 4 725 10
3 chain 5 6 725 10
"""
FILES = {
    "platform.fst": MAIN,
    "ed.dat": ELASTODYN,
    "sea.dat": SEA,
    "hd.dat": HYDRODYN,
    "md.dat": MOORDYN,
    "tower.dat": keyed(NTwInpSt=2, AdjTwMa=1) + table("", "HtFract TMassDen", "0 3000", "1 3000"),
    "blade.dat": keyed(NBlInpSt=2, AdjBlMs=2) + table("", "BlFract BMassDen", "0 150", "1 150"),
}


def write_model(folder, **changes):
    """Each of the `changes` goes to the first file that has its key."""
    for name, text in FILES.items():
        own = {key: changes.pop(key) for key in list(changes) if f"  {key}  " in text}
        (folder / name).write_text("------- A sample -------\nA title\n" + with_values(text, **own))
    assert not changes
    return folder / "platform.fst"
