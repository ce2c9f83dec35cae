"""A HydroDyn file of our own: a tapered column, and a brace that a solver covers."""

MEMBER_COLUMNS = " ".join(
    f"Member{name}{end}" for name in ("Cd", "Ca", "Cp", "AxCd", "AxCa", "AxCp") for end in "12"
)
HYDRODYN = f"""------- HydroDyn -------
2 NMembers are in this title
1 WaveDisp - where the flow is taken
------- AXIAL COEFFICIENTS -------
2 NAxCoef
AxCoefID AxCd AxCa AxCp AxFDMod AxVnCOff AxFDLoFSc
(-) (-) (-) (-) (-) (-) (-)
1 0 0 1
7 3.0 0.7 0.9 1 0 1 ! the keel
------- MEMBER JOINTS -------
3 NJoints
JointID Jointxi Jointyi Jointzi JointAxID JointOvrlp [0: do nothing]
(-) (m) (m) (m) (-) (switch)
3 12 5 -6 1 0
1 0 0 -18 7 0
2 0 0 6 1 0
------- SECTIONS -------
2 NPropSets
PropSetID PropD PropThck
(-) (m) (m)
1 9 0.05
2 3 0.05
------- SIMPLE COEFFICIENTS -------
SimplCd SimplCa SimplCp SimplAxCa SimplAxCp
(-) (-) (-) (-) (-)
0.65 1 1 0 1
------- BY DEPTH -------
3 NCoefDpth
Dpth DpthCd DpthCa DpthCp DpthAxCd DpthAxCa DpthAxCp
(m) (-) (-) (-) (-) (-) (-)
10 1.6 0.8 1 0.5 0.4 1
-6 0.8 0.8 1 0.5 0.4 1
-30 0.8 0.4 1 0.5 0.4 1
------- BY MEMBER -------
1 NCoefMembers
MemberID {MEMBER_COLUMNS}
(-) (-)
5 1.1 0.7 0.9 0.8 1 1 0.5 0.5 0.4 0.4 1 1
------- MEMBERS -------
2 NMembers
MemberID MJointID1 MJointID2 MPropSetID1 MPropSetID2 MDivSize MCoefMod PropPot
(-) (-) (-) (-) (-) (m) (switch) (flag)
5 1 2 1 2 0.5 3 FALSE
6 3 2 2 2 0.5 1 TRUE
------- MARINE GROWTH -------
0 NMGDepths
MGDpth MGThck MGDens
(m) (m) (kg/m^3)
------- OUTPUT -------
"""
